#include "microslosh/formats/spec/tank_shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/formats/spec/shape_section.hpp"
#include "microslosh/formats/text/csv_reader.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

Domes domes_of(const ShapeRequest& request, std::optional<double> radius_m) {
  std::array<double, 3> lengths{};
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    const std::string_view name = dome_names.at(i);
    lengths.at(i) = request.over_radius.at(i).value_or(0);
    const std::optional<double>& metres = request.in_metres.at(i);
    if (!metres) continue;
    if (request.over_radius.at(i)) throw InputError(fmt::format("give only one of {0} and {0}_m", name));
    if (!radius_m || !(*radius_m > 0))
      throw InputError(
          fmt::format("{}_m needs the tank's radius_m, above zero; {} is over the radius, and needs none", name, name));
    require_within(fmt::format("{}_m", name), *metres, 0,
                   (name == "barrel" ? max_barrel : max_dome) * *radius_m * (1 + 1e-12), "m for this radius");
    lengths.at(i) = std::min(*metres / *radius_m, name == "barrel" ? max_barrel : max_dome);
  }
  return {lengths[0], lengths[1], lengths[2]};
}

}  // namespace

bool ShapeRequest::has_domes() const {
  const auto is_set = [](const std::optional<double>& length) { return length.has_value(); };
  return std::any_of(over_radius.begin(), over_radius.end(), is_set) ||
         std::any_of(in_metres.begin(), in_metres.end(), is_set);
}

TankShape make_shape(const ShapeRequest& request, std::optional<double> radius_m) {
  if (int{request.has_domes()} + int{request.is_sphere} + int{request.file.has_value()} != 1) {
    throw InputError(
        "give a shape in one way: as a sphere, by bottom_dome, barrel and top_dome, by a profile, or by segments");
  }
  if (!request.file) {
    auto wall = std::make_shared<const Wall>(request.is_sphere ? sphere_domes : domes_of(request, radius_m));
    return {wall, {}, shape_text(*wall)};
  }
  const bool is_toml = folded(request.file->extension().string()) == ".toml";
  TankShape shape =
      is_toml ? read_shape_file(*request.file, radius_m) : read_profile(csv_lines(*request.file), request.options);
  shape.files.push_back(*request.file);
  require_same_radius(shape, radius_m);
  return shape;
}

void require_same_radius(const TankShape& shape, std::optional<double> radius_m) {
  if (!shape.radius_m || !radius_m || std::abs(*radius_m / *shape.radius_m - 1) <= 2e-3) return;
  throw InputError(fmt::format(
      "radius_m = {} is not the {:.6g} m of the drawing. Leave it out; or, to scale the drawing, state no unit in it",
      *radius_m, *shape.radius_m));
}

PointsAs parse_points_as(std::string_view field, std::string_view text) {
  return parse_choice(field, text, {"curve", "polygon"}) == 0 ? PointsAs::curve : PointsAs::polygon;
}

double parse_length_unit(std::string_view field, std::string_view text) {
  if (const auto factor = unit_factor(Dimension::length, text)) return static_cast<double>(*factor);
  throw InputError(
      fmt::format("{} = {} is not known. Allowed: {}", field, quoted_text(text), known_units(Dimension::length)));
}

std::string shape_text(const Wall& wall) {
  if (const std::optional<Domes>& domes = wall.domes()) {
    return fmt::format("bottom_dome = {}\nbarrel = {}\ntop_dome = {}\n", domes->bottom_dome, domes->barrel,
                       domes->top_dome);
  }
  std::string text;
  for (const std::string& line : describe_chain(wall.segments())) text += "# " + line + "\n";
  return text;
}

}  // namespace microslosh::offline
