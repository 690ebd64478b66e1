#include "microslosh/formats/spec/dxf_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <map>
#include <numbers>
#include <set>

#include "microslosh/formats/spec/dxf_curves.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

using std::numbers::pi;
using Records = std::span<const DxfRecord>;

bool has_any(const std::string& name, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return name.find(word) != std::string::npos; });
}

struct Placed {
  SpaceCurve curve;
  std::string_view layer;
  bool is_centre_line;
};

/// The sections of a file, and the curves of its entities.
class Drawing {
 public:
  explicit Drawing(Records records) {
    std::string_view section;
    for (std::size_t i = 0; i < records.size(); ++i) {
      const DxfRecord& record = records[i];
      if (record.type == "SECTION") section = record.text(2);
      if (record.type == "SECTION" && section == "HEADER") read_unit(record);
      if (record.type == "SECTION" && section == "ENTITIES") entities_ = records.subspan(i + 1);
      if (record.type == "LAYER") layers_[folded(record.text(2))] = &record;
      if (record.type == "BLOCK") blocks_[folded(record.text(2))] = records.subspan(i);
    }
  }

  [[nodiscard]] std::optional<double> unit_m() const { return unit_m_; }

  /// Those of the model, or else those of the paper.
  std::vector<Placed> curves() {
    for (const bool on_paper : {false, true}) {
      on_paper_ = on_paper;
      if (placed_.empty()) add(entities_, Eigen::Affine3d::Identity(), "0", 0);
    }
    return placed_;
  }

 private:
  void read_unit(const DxfRecord& header) {
    const auto name = std::ranges::find(header.groups, std::pair<int, std::string_view>(9, "$INSUNITS"));
    if (name == header.groups.end() || name + 1 == header.groups.end()) return;
    // None, inches, feet, miles, mm, cm, m, km, microinches, mils, yards, angstroms, nm, um and dm.
    constexpr std::array metres{0.0,     0.0254,  0.3048, 1609.344, 1e-3, 1e-2, 1.0, 1e3,
                                2.54e-8, 2.54e-5, 0.9144, 1e-10,    1e-9, 1e-6, 0.1};
    const double code = header.to_number((name + 1)->second);
    if (code >= 1 && code < metres.size()) unit_m_ = metres.at(static_cast<std::size_t>(code));
  }

  // NOLINTNEXTLINE(misc-no-recursion): blocks nest, to a depth that is limited
  void add(Records entities, const Eigen::Affine3d& placement, std::string_view outer_layer, int depth) {
    constexpr int max_depth = 16;
    for (; !entities.empty() && entities[0].type != "ENDSEC" && entities[0].type != "ENDBLK";
         entities = entities.subspan(1)) {
      if (++visits_ > 100 * max_sketch_curves || placed_.size() > max_sketch_curves || depth > max_depth)
        throw InputError(
            fmt::format("it has over {} curves, or blocks nested over {} deep: save the tank's section alone",
                        max_sketch_curves, max_depth));
      const DxfRecord& entity = entities[0];
      const std::string_view layer = entity.text(8).empty() || entity.text(8) == "0" ? outer_layer : entity.text(8);
      const auto entry = layers_.find(folded(layer));
      const DxfRecord* const style = entry == layers_.end() ? nullptr : entry->second;
      const bool is_off = style != nullptr && (style->has_flag(70, 1) || style->number(62) < 0);
      if (is_off || entity.has_flag(60, 1) || (depth == 0 && entity.has_flag(67, 1) != on_paper_)) continue;
      if (const auto block = entity.type == "INSERT" ? blocks_.find(folded(entity.text(2))) : blocks_.end();
          block != blocks_.end()) {
        const Eigen::Affine3d own = Eigen::Affine3d(object_axes(entity)) * Eigen::Translation3d(dxf_point(entity, 10)) *
                                    Eigen::AngleAxisd(entity.number(50) * pi / 180, Eigen::Vector3d::UnitZ()) *
                                    Eigen::Scaling(entity.number(41, 1), entity.number(42, 1), entity.number(43, 1)) *
                                    Eigen::Translation3d(-dxf_point(block->second[0], 10));
        add(block->second.subspan(1), placement * own, layer, depth + 1);
      }
      std::string line_type = folded(entity.text(6));
      if ((line_type.empty() || line_type == "bylayer") && style != nullptr) line_type = folded(style->text(6));
      const bool is_centre_line =
          has_any(line_type, {"center", "centre", "dashdot", "phantom", "iso04", "iso08", "iso10"}) ||
          has_any(folded(layer), {"center", "centre", "axis"});
      if (!is_centre_line && has_any(line_type, {"dash", "hidden", "dot"})) continue;
      for (SpaceCurve curve : dxf_curves(entities)) {
        curve.centre = placement * curve.centre;
        curve.first = placement.linear() * curve.first;
        curve.second = placement.linear() * curve.second;
        placed_.push_back({curve, layer, is_centre_line});
      }
    }
  }

  Records entities_;
  std::map<std::string, const DxfRecord*> layers_;
  std::map<std::string, Records> blocks_;
  std::optional<double> unit_m_;
  std::vector<Placed> placed_;
  std::size_t visits_ = 0;
  bool on_paper_ = false;
};

/// The two coordinates that vary.
std::array<Eigen::Index, 2> plane_of(const std::vector<Placed>& curves) {
  Eigen::AlignedBox3d box;
  for (const Placed& placed : curves) {
    for (const double share : {0.0, 0.3, 0.7, 1.0}) box.extend(placed.curve.at(share));
  }
  const Eigen::Array3d sizes = box.sizes();
  if (!(sizes.maxCoeff() < 1e13)) throw InputError("its coordinates are too large");
  if (sizes.z() <= 1e-6 * sizes.maxCoeff()) return {0, 1};
  if (sizes.minCoeff() > 1e-6 * sizes.maxCoeff())
    throw InputError("its curves do not lie in one plane of the coordinates: save a section as a 2-D sketch");
  return {sizes.y() < sizes.x() ? 0 : 1, 2};
}

void add_flat(const Placed& placed, const std::array<Eigen::Index, 2>& plane, std::vector<SketchCurve>& curves) {
  const SpaceCurve& curve = placed.curve;
  const auto flat = [&](const Eigen::Vector3d& point) { return Meridian{point(plane[0]), point(plane[1])}; };
  const auto add = [&](const Segment::Shape& shape, bool is_sampled) {
    curves.push_back({Segment(shape), std::string(placed.layer), placed.is_centre_line, is_sampled});
  };
  const Meridian first = flat(curve.first);
  const Meridian second = flat(curve.second);
  if (!(first.norm() > 0) || (!curve.is_line() && first.cross(second) == 0)) return;
  if (curve.is_line()) return add(StraightLine{flat(curve.at(0)), flat(curve.at(1))}, curve.is_sampled);
  Meridian semi_axes{std::hypot(first.r, second.r), std::hypot(first.z, second.z)};
  if (std::abs(semi_axes.z - semi_axes.r) < 1e-12 * semi_axes.r) semi_axes.z = semi_axes.r;
  const bool is_slanted = std::abs(first.r * first.z + second.r * second.z) > 1e-9 * semi_axes.r * semi_axes.z;
  const double sweep = curve.to_rad - curve.from_rad;
  const int parts = is_slanted ? 48 : std::abs(sweep) > 1.001 * pi ? 2 : 1;
  const Meridian arm = flat(curve.at(0) - curve.centre);
  const double start = std::atan2(arm.r / semi_axes.r, -arm.z / semi_axes.z);
  for (int part = 0; part < parts; ++part) {
    const double from = static_cast<double>(part) / parts;
    const double to = static_cast<double>(part + 1) / parts;
    const double turn = first.cross(second) > 0 ? sweep : -sweep;
    is_slanted ? add(StraightLine{flat(curve.at(from)), flat(curve.at(to))}, true)
               : add(EllipticArc{flat(curve.centre), semi_axes, start + from * turn, start + to * turn}, false);
  }
}

}  // namespace

DxfSketch read_dxf(const TextFile& file, const std::optional<std::string>& layer) {
  const std::vector<DxfRecord> records = dxf_records(file.text);
  Drawing drawing(records);
  std::vector<Placed> placed = drawing.curves();
  if (placed.empty())
    throw InputError("it holds no lines, arcs, polylines or splines. Save a section of a solid as a 2-D sketch");
  if (layer) {
    std::set<std::string> names;
    for (const Placed& one : placed) names.insert(quoted_text(one.layer));
    const auto is_named = [&](const Placed& one) { return folded(one.layer) == folded(*layer); };
    if (std::ranges::none_of(placed, is_named))
      throw InputError(
          fmt::format("it has no curves on a layer {}, only on {}", quoted_text(*layer), fmt::join(names, ", ")));
    std::erase_if(placed, [&](const Placed& one) { return !is_named(one) && !one.is_centre_line; });
  }
  DxfSketch sketch{{}, drawing.unit_m()};
  const std::array<Eigen::Index, 2> plane = plane_of(placed);
  for (const Placed& one : placed) add_flat(one, plane, sketch.curves);
  return sketch;
}

}  // namespace microslosh::offline
