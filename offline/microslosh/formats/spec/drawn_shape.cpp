#include "microslosh/formats/spec/drawn_shape.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <fstream>

#include "microslosh/crc.hpp"
#include "microslosh/formats/spec/dxf_file.hpp"
#include "microslosh/formats/text/csv_reader.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/wall/evidence.hpp"

namespace microslosh::offline {
namespace {

/// Short lines that turn a little at each end, many in a row, stand for a curve.
bool has_facets(const std::vector<Segment>& chain) {
  constexpr double bluntest = 0.42;  // rad
  int run = 0;
  for (std::size_t i = 1; i < chain.size() && run < 3; ++i) {
    const double turn = std::abs(turn_before(chain, i));
    run = chain[i - 1].is_straight() && chain[i].is_straight() && turn < bluntest ? run + (turn > 1e-6 ? 1 : 0) : 0;
  }
  return run == 3;
}

/// The ends of the curves, and points along those that are exact arcs.
std::vector<Meridian> points_along(const std::vector<SketchCurve>& curves) {
  std::vector<Meridian> points{curves.front().segment.start()};
  for (const SketchCurve& curve : curves)
    points.insert(points.end(), curve.segment.outline().begin() + 1, curve.segment.outline().end());
  return points;
}

}  // namespace

std::uint32_t checksum_of(const std::vector<Meridian>& points) {
  std::uint32_t crc = 0;
  for (const Meridian& point : points) {
    const std::array words{std::bit_cast<std::uint32_t>(static_cast<float>(point.r)),
                           std::bit_cast<std::uint32_t>(static_cast<float>(point.z))};
    crc = ~detail::add_to_crc(~crc, words.data(), 2);
  }
  return crc;
}

TankShape recovered_shape(const std::string& name, const std::vector<Meridian>& points, const RecoveredWall& found) {
  TankShape shape{std::make_shared<const Wall>(found.chain)};
  const std::vector<std::string> parts = describe_chain(found.chain);
  shape.text = fmt::format("# {} points, whose checksum is {}, give\n#   {}\n", points.size(), checksum_of(points),
                           fmt::join(parts, "\n#   "));
  for (const std::string& remark : found.remarks) shape.remarks.push_back(fmt::format("{}: {}", name, remark));
  shape.remarks.push_back(fmt::format("{}: its {} points lie within {:.2g} ({:.1e} of the radius) of\n  {}", name,
                                      points.size(), found.deviation, found.deviation / shape.wall->radius_as_given(),
                                      fmt::join(parts, "\n  ")));
  shape.warnings = found.warnings;
  for (const std::vector<Segment>& rival : found.rivals) shape.rivals.push_back(std::make_shared<const Wall>(rival));
  shape.chain = found.chain;
  shape.points = points;
  return shape;
}

TankShape read_dxf_profile(const TextFile& file, const ProfileOptions& options) {
  try {
    const DxfSketch sketch = read_dxf(file, options.layer);
    if (sketch.unit_m && options.unit_m && std::abs(*sketch.unit_m / *options.unit_m - 1) > 1e-12)
      throw InputError(
          fmt::format("its unit is {} m, by $INSUNITS, which is not the one given for it", *sketch.unit_m));
    const SketchContour contour = contour_of(sketch.curves, options.axis);
    std::vector<Segment> chain;
    for (const SketchCurve& curve : contour.curves) chain.push_back(curve.segment);
    const std::vector<Meridian> points = points_along(contour.curves);
    const bool has_spline = std::ranges::any_of(contour.curves, &SketchCurve::is_sampled);
    TankShape shape;
    if (has_spline || (options.points_as != PointsAs::polygon && has_facets(chain)) ||
        chain.size() > 4 * max_segments) {
      shape = recovered_shape(file.name, points,
                              recover_wall(points, has_spline ? PointsAs::curve : options.points_as, false));
    } else {
      shape.chain = with_exact_tangents(chain);
      shape.wall = std::make_shared<const Wall>(shape.chain);
      const std::vector<std::string> parts = describe_chain(shape.chain);
      shape.text = fmt::format("# {} curves, whose checksum is {}, give\n#   {}\n", chain.size(), checksum_of(points),
                               fmt::join(parts, "\n#   "));
      shape.remarks = {fmt::format("{}: its wall is\n  {}", file.name, fmt::join(parts, "\n  "))};
    }
    shape.remarks.insert(shape.remarks.begin(), fmt::format("{}: {}", file.name, fmt::join(contour.remarks, "; ")));
    if (const std::optional<double> unit_m = sketch.unit_m ? sketch.unit_m : options.unit_m)
      shape.radius_m = shape.wall->radius_as_given() * *unit_m;
    return shape;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.name, error.what()));
  }
}

TankShape read_drawing(const std::filesystem::path& path, const ProfileOptions& options) {
  const std::string ending = folded(path.extension().string());
  std::string start(64, ' ');
  std::error_code unknown;
  if (std::filesystem::is_regular_file(path, unknown))
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  constexpr std::array solids{".stl", ".step", ".stp", ".iges", ".igs", ".sldprt", ".dwg"};
  if (std::ranges::count(solids, ending) > 0 || start.starts_with("ISO-10303") ||
      start.starts_with("AutoCAD Binary DXF")) {
    throw InputError(
        fmt::format("{}: this format is not read. In the CAD program, cut the tank by a plane through its axis, and "
                    "save that section, or the "
                    "sketch that was revolved, as an ASCII DXF file",
                    path.string()));
  }
  const bool is_dxf =
      ending == ".dxf" || (start.find("SECTION") != std::string::npos && trimmed(start).starts_with('0'));
  if (is_dxf) return read_dxf_profile(read_text_file(path, max_dxf_bytes), options);
  if (options.layer || options.axis)
    throw InputError(
        fmt::format("{}: a layer and an axis are for a DXF file, and this is a file of points", path.string()));
  return read_profile(csv_lines(path), options);
}

std::string segments_text(const std::vector<Segment>& chain) {
  const double size = Wall(chain).radius_as_given();
  const auto pair = [&](const Meridian& point) {
    const auto shown = [&](double value) { return std::abs(value) < 1e-11 * size ? 0 : value; };
    return fmt::format("[{:.13g}, {:.13g}]", shown(point.r), shown(point.z));
  };
  std::string text;
  const auto add = [&](std::string_view type, const std::string& keys) {
    text += fmt::format("[[shape.segment]]\ntype = \"{}\"\n{}{}", type,
                        text.empty() ? "from = " + pair(chain.front().start()) + "\n" : "", keys);
  };
  for (const Segment& segment : chain) {
    if (const auto* const curve = std::get_if<SmoothCurve>(&segment.shape())) {
      std::array<std::vector<double>, 2> series;
      for (const Meridian& term : curve->coefficients) {
        series[0].push_back(term.r);
        series[1].push_back(term.z);
      }
      add("curve", fmt::format("r = [{}]\nz = [{}]\n", fmt::join(series[0], ", "), fmt::join(series[1], ", ")));
    } else if (const auto* const arc = std::get_if<EllipticArc>(&segment.shape())) {
      const int parts =
          1 + static_cast<int>(std::abs(arc->to_rad - arc->from_rad) / 3);  // each is read the shorter way round
      const bool is_circle = arc->semi_axes.r == arc->semi_axes.z;
      for (int part = 1; part <= parts; ++part) {
        add(is_circle ? "circle" : "ellipse",
            fmt::format("to = {}\ncentre = {}\n{}", pair(segment.at(static_cast<double>(part) / parts).position),
                        pair(arc->centre), is_circle ? "" : "semi_axes = " + pair(arc->semi_axes) + "\n"));
      }
    } else {
      add("line", "to = " + pair(segment.end()) + "\n");
    }
  }
  return text;
}

}  // namespace microslosh::offline
