#include "microslosh/formats/spec/shape_section.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>

#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/wall/crossing.hpp"
#include "microslosh/wall/heads.hpp"

namespace microslosh::offline {
namespace {

using Keys = std::vector<std::string_view>;

constexpr double largest_length = 1e9;

/// One [[shape.segment]]. It keeps the values that were read, to be written out again.
class SegmentSection {
 public:
  explicit SegmentSection(const Section& section) : section_(section) {}

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::optional<std::string>& warning() const { return warning_; }

  std::vector<Segment> read(const Meridian& last_end) {
    const Keys types{"line", "circle", "ellipse", "barrel", "dome", "torispherical", "cone", "curve"};
    const std::vector<Keys> keys{{"to"},
                                 {"to", "centre", "radius"},
                                 {"to", "centre", "semi_axes"},
                                 {"length"},
                                 {"radius", "height"},
                                 {"radius", "crown_radius", "knuckle_radius"},
                                 {"radius", "half_angle_deg"},
                                 {"r", "z"}};
    const std::size_t choice = parse_choice("type", section_.text("type"), types);
    const std::string_view type = types[choice];
    Keys allowed = keys[choice];
    allowed.insert(allowed.end(), {"type", "from"});
    section_.allow_only(allowed, fmt::format("in a segment of type {}", type));
    text_ = fmt::format("[[shape.segment]]\ntype = \"{}\"\n", type);

    // A start that repeats the last end, as rounded on the drawing, is that end.
    Meridian from = section_.has("from") ? point("from") : last_end;
    if ((from - last_end).norm() <= 2e-3 * last_end.r) from = last_end;
    if (type == "line") return {Segment(StraightLine{from, point("to")})};
    if (type == "curve") return {read_curve(from)};
    if (type == "barrel") return {Segment(StraightLine{from, from + Meridian{0, positive("length")}})};
    if (type == "circle" || type == "ellipse") return {read_arc(type == "circle", from)};
    const double radius = from.r == 0 || section_.has("radius") ? positive("radius") : from.r;
    if (from.r != 0)
      require_within("radius", radius, 0.998 * from.r, 1.002 * from.r, "(that of the wall below this head)");
    const double width = from.r == 0 ? radius : from.r;
    if (type == "dome") return {ellipsoidal_head(from, width, number("height"))};
    if (type == "cone") return {conical_head(from, width, number("half_angle_deg"))};
    const double crown_radius = number("crown_radius");
    return torispherical_head(from, width, crown_radius, number("knuckle_radius"));
  }

 private:
  Segment read_arc(bool is_circle, const Meridian& from) {
    const Meridian to = point("to");
    if (is_circle && section_.has("centre") == section_.has("radius"))
      throw InputError("a circle takes exactly one of centre and radius");
    if (section_.has("radius")) {
      Segment arc = circular_arc(from, to, number("radius"));
      const EllipticArc& shape = std::get<EllipticArc>(arc.shape());
      const double short_by = 180 - std::abs(shape.to_rad - shape.from_rad) * 180 / std::numbers::pi;
      constexpr double suspect_deg = 25;  // which a radius 2.4% too large makes
      if (short_by > 1e-6 && short_by < suspect_deg) {
        warning_ =
            fmt::format("the circle to {} is {:.1f} deg short of a half circle. If one is meant, its radius is {:g}",
                        point_text(to), short_by, (to - from).norm() / 2);
      }
      return arc;
    }
    const Meridian centre = point("centre");
    if (is_circle) return circular_arc(from, to, centre);
    return elliptical_arc(from, to, centre,
                          section_.has("semi_axes") ? std::optional(point("semi_axes")) : std::nullopt);
  }

  /// Chebyshev series of r and z, moved to start at `from`.
  Segment read_curve(const Meridian& from) {
    const std::array series{section_.numbers("r"), section_.numbers("z")};
    require_within("the number of terms of r", static_cast<double>(series[0].size()), 2, 64);
    if (series[0].size() != series[1].size()) throw InputError("r and z must have as many terms");
    SmoothCurve curve;
    for (std::size_t k = 0; k < series[0].size(); ++k) {
      curve.coefficients.push_back({series[0][k], series[1][k]});
      require_within("a term of r or z", curve.coefficients.back().norm(), 0, largest_length);
    }
    text_ += fmt::format("r = [{}]\nz = [{}]\n", fmt::join(series[0], ", "), fmt::join(series[1], ", "));
    curve.coefficients[0] = curve.coefficients[0] + from - Segment(curve).start();
    return Segment(curve);
  }

  double number(std::string_view key) {
    require_within(key, section_.number(key), -largest_length, largest_length);
    text_ += fmt::format("{} = {}\n", key, section_.number(key));
    return section_.number(key);
  }

  double positive(std::string_view key) {
    require_within(key, section_.number(key), 1 / largest_length, largest_length);
    return number(key);
  }

  Meridian point(std::string_view key) {
    const auto [r, z] = section_.pair(key);
    for (const double value : {r, z}) require_within(key, value, -largest_length, largest_length);
    text_ += fmt::format("{} = [{}, {}]\n", key, r, z);
    return {r, z};
  }

  const Section& section_;
  std::string text_;
  std::optional<std::string> warning_;
};

TankShape read_segments(const Section& section, std::optional<double> unit_m) {
  TankShape shape;
  std::vector<Segment> chain;
  for (const Section& item : section.sections("segment")) {
    item.located([&] {
      SegmentSection reader(item);
      for (const Segment& segment : reader.read(chain.empty() ? Meridian() : chain.back().end()))
        chain.push_back(segment);
      require_within("the number of segments", static_cast<double>(chain.size()), 1, 4 * max_segments);
      shape.text += reader.text();
      if (reader.warning()) shape.warnings.push_back(*reader.warning());
    });
  }
  shape.chain = with_exact_tangents(chain);
  shape.wall = std::make_shared<const Wall>(shape.chain);
  if (unit_m) shape.radius_m = shape.wall->radius_as_given() * *unit_m;
  return shape;
}

/// A shell's keys, and those that any shell may have.
Keys and_hardware(Keys keys) {
  keys.insert(keys.end(), {"inner_radius", "inner_radius_m", "ring"});
  return keys;
}

std::optional<double> number_if_given(const Section& section, std::string_view key) {
  return section.has(key) ? std::optional(section.number(key)) : std::nullopt;
}

Hardware read_hardware(const Section& section) {
  Hardware hardware{number_if_given(section, "inner_radius"), number_if_given(section, "inner_radius_m")};
  for (const Section& item : section.has("ring") ? section.sections("ring") : std::vector<Section>()) {
    const bool is_in_metres = item.has("height_m");
    const Keys keys =
        is_in_metres ? Keys{"height_m", "width_m", "spacing_m", "count"} : Keys{"height", "width", "spacing", "count"};
    item.allow_only(keys, fmt::format("in a ring with {}", keys[0]));
    RingRequest& ring =
        hardware.rings.emplace_back(RingRequest{item.number(keys[0]), item.number(keys[1]), 1, 0, is_in_metres});
    if (!item.has("count") && !item.has(keys[2])) continue;
    ring.count = to_integer("count", item.number("count"));
    ring.spacing = item.number(keys[2]);
  }
  return hardware;
}

TankShape read_drawn(const Section& section, const std::filesystem::path& folder, std::optional<double> radius_m) {
  const bool has_profile = section.has("profile");
  section.allow_only(and_hardware(has_profile ? Keys{"profile", "profile_as", "columns", "unit", "layer", "axis"}
                                              : Keys{"segment", "unit"}),
                     has_profile ? "in a [shape] with a profile" : "in a [shape] with segments");
  std::string text;
  const auto noted = [&](std::string_view key) {
    text += fmt::format("{} = {:?}\n", key, section.text(key));
    return section.text(key);
  };
  ShapeRequest request;
  if (section.has("unit")) request.options.unit_m = parse_length_unit("unit", noted("unit"));
  if (section.has("profile_as")) request.options.points_as = parse_points_as("profile_as", noted("profile_as"));
  if (section.has("layer")) request.options.layer = noted("layer");
  if (section.has("axis")) request.options.axis = parse_axis("axis", noted("axis"));
  if (section.has("columns")) {
    const std::string columns = noted("columns");
    for (const std::string_view alias : split(columns, ","))
      request.options.aliases.push_back(parse_column_alias(alias));
  }
  if (has_profile) {
    request.file = (folder.empty() && section.text("profile") == "-" ? "." : folder) / noted("profile");
    if (folded(request.file->extension().string()) == ".toml")
      throw InputError("profile names a drawing, not a TOML file");
  }
  TankShape shape = has_profile ? make_shape(request, radius_m) : read_segments(section, request.options.unit_m);
  require_same_radius(shape, radius_m);
  shape.text = text + shape.text;
  return with_hardware(shape, read_hardware(section), radius_m);
}

}  // namespace

const TomlSchema& spec_schema() {
  static const TomlSchema sections{
      {"", {"name", "shape", "domain", "tank", "liquid", "envelope", "damping", "table", "uncertainty", "measured"}},
      {"measured",
       {"file", "columns", "test_acceleration_m_s2", "pendulum_length_m", "axial_acceleration_m_s2",
        "most_displacement_m"}},
      {"shape",
       {"bottom_dome", "barrel", "top_dome", "bottom_dome_m", "barrel_m", "top_dome_m", "sphere", "profile",
        "profile_as", "columns", "unit", "layer", "axis", "segment", "torus", "torus_m", "inner_radius",
        "inner_radius_m", "ring"}},
      {"ring", {"height", "width", "spacing", "height_m", "width_m", "spacing_m", "count"}},
      {"uncertainty",
       {"temperature_k", "contact_angle_deg", "contact_line", "liquid_mass_error_kg", "frequency_factor", "mass_factor",
        "damping_factor"}},
      {"segment",
       {"type", "from", "to", "centre", "radius", "semi_axes", "length", "height", "crown_radius", "knuckle_radius",
        "half_angle_deg", "r", "z"}},
      {"domain", {"contact_angle_deg", "bond", "fill", "fill_fraction"}},
      {"tank", {"radius_m", "contact_angle_deg"}},
      {"liquid", {"preset", "temperature_k", "density_kg_m3", "surface_tension_n_m", "viscosity_pa_s"}},
      {"envelope", {"axial_acceleration_m_s2", "liquid_mass_kg", "fill_fraction"}},
      {"damping", {"multiplier", "floor", "ring_multiplier"}},
      {"table",
       {"lateral_modes", "axial_modes", "other_orders", "other_modes", "contact_line", "tolerance", "max_bytes",
        "bulk_motion"}}};
  return sections;
}

TankShape read_shape(const Section& top, const std::filesystem::path& folder, std::optional<double> radius_m) {
  if (top.is_text("shape"))
    return make_shape({.is_sphere = parse_choice("shape", top.text("shape"), {"sphere"}) == 0}, radius_m);
  const Section section = top.section("shape");
  TankShape shape;
  section.located([&] {
    if (section.has("profile") || section.has("segment")) {
      shape = read_drawn(section, folder, radius_m);
      return;
    }
    section.allow_only(and_hardware({"bottom_dome", "barrel", "top_dome", "bottom_dome_m", "barrel_m", "top_dome_m",
                                     "sphere", "torus", "torus_m"}),
                       "in a [shape] with no profile and no segments");
    ShapeRequest request{.is_sphere = section.flag("sphere"),
                         .torus = number_if_given(section, "torus"),
                         .torus_m = number_if_given(section, "torus_m"),
                         .hardware = read_hardware(section)};
    for (std::size_t i = 0; i < dome_names.size(); ++i) {
      request.over_radius.at(i) = number_if_given(section, dome_names.at(i));
      request.in_metres.at(i) = number_if_given(section, std::string(dome_names.at(i)) + "_m");
    }
    shape = make_shape(request, radius_m);
  });
  return shape;
}

TankShape read_shape_file(const std::filesystem::path& path, std::optional<double> radius_m) {
  TankShape shape;
  Section::read_file(read_text_file(path, max_spec_bytes), spec_schema(), [&](const Section& top) {
    const bool has_radius = top.has("tank") && top.section("tank").has("radius_m");
    const std::optional<double> own = has_radius ? std::optional(top.section("tank").number("radius_m")) : std::nullopt;
    shape = read_shape(top, path.parent_path(), own ? own : radius_m);
    if (own) shape.radius_m = own;
  });
  return shape;
}

}  // namespace microslosh::offline
