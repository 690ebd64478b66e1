#include "microslosh/formats/spec/tank_shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/formats/spec/drawn_shape.hpp"
#include "microslosh/formats/spec/shape_section.hpp"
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
    const double most = name == "barrel" ? max_barrel : max_dome;
    const double length = over_radius(fmt::format("{}_m", name), *metres, radius_m);
    require_within(fmt::format("{}_m", name), *metres, 0, most * radius_m.value_or(0) * (1 + 1e-12),
                   "m for this radius");
    lengths.at(i) = std::min(length, most);
  }
  return {lengths[0], lengths[1], lengths[2]};
}

TankShape shell_of(const ShapeRequest& request, std::optional<double> radius_m) {
  const Domes domes = domes_of(request, radius_m);
  // A table of cases has zeros for the domes of a torus.
  const bool has_domes =
      request.has_domes() && !(request.is_torus() && domes.bottom_dome + domes.barrel + domes.top_dome == 0);
  if (int{has_domes} + int{request.is_sphere} + int{request.file.has_value()} + int{request.is_torus()} != 1 ||
      (request.torus && request.torus_m)) {
    throw InputError(fmt::format(
        "{}give a shape in one way: as a sphere, by bottom_dome, barrel and top_dome, as a torus, by a profile, or by "
        "segments",
        request.has_shell() || !request.is_given() ? ""
                                                   : "rings and a post need a closed tank, such as a barrel alone: "));
  }
  if (!request.file) {
    const double tube =
        request.torus_m ? over_radius("torus_m", *request.torus_m, radius_m) : request.torus.value_or(0);
    auto wall = std::make_shared<const Wall>(request.is_torus() ? Wall::torus(tube)
                                                                : Wall(request.is_sphere ? sphere_domes : domes));
    return {.wall = wall, .text = shape_text(*wall), .chain = wall->segments()};
  }
  const bool is_toml = folded(request.file->extension().string()) == ".toml";
  TankShape shape = is_toml ? read_shape_file(*request.file, radius_m) : read_drawing(*request.file, request.options);
  shape.files.push_back(*request.file);
  require_same_radius(shape, radius_m);
  return shape;
}

}  // namespace

bool ShapeRequest::has_domes() const {
  const auto is_set = [](const std::optional<double>& length) { return length.has_value(); };
  return std::any_of(over_radius.begin(), over_radius.end(), is_set) ||
         std::any_of(in_metres.begin(), in_metres.end(), is_set);
}

TankShape make_shape(const ShapeRequest& request, std::optional<double> radius_m) {
  return with_hardware(shell_of(request, radius_m), request.hardware, radius_m);
}

TankShape with_hardware(TankShape shape, const Hardware& hardware, std::optional<double> radius_m) {
  if (!hardware.is_given()) return shape;
  const auto equipped = [&](const Wall& shell) {
    return std::make_shared<const Wall>(with_hardware(shell, hardware, radius_m ? radius_m : shape.radius_m));
  };
  const bool had_post = shape.wall->post_radius() > 0;
  shape.wall = equipped(*shape.wall);
  shape.text = with_hardware_lines(had_post ? shape.text.substr(shape.text.find('\n') + 1) : shape.text, *shape.wall);
  std::erase_if(shape.rivals, [&](std::shared_ptr<const Wall>& rival) {
    try {
      rival = equipped(*rival);
      return false;
    } catch (const InputError&) {
      return true;  // the hardware does not fit it, so it is not the tank
    }
  });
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

SketchAxis parse_axis(std::string_view field, std::string_view text) {
  // "y" is along y. "x=5" is the line x = 5, which is along y too.
  const std::size_t equals = text.find('=');
  const bool names_x = parse_choice(field, text.substr(0, equals), {"x", "y"}) == 0;
  if (equals == std::string_view::npos) return {!names_x};
  return {names_x, parse_number(field, text.substr(equals + 1))};
}

double parse_length_unit(std::string_view field, std::string_view text) {
  if (const auto factor = unit_factor(Dimension::length, text)) return static_cast<double>(*factor);
  throw InputError(
      fmt::format("{} = {} is not known. Allowed: {}", field, quoted_text(text), known_units(Dimension::length)));
}

std::string shape_text(const Wall& wall) {
  std::string text;
  if (const std::optional<Domes>& domes = wall.domes()) {
    text = fmt::format("bottom_dome = {}\nbarrel = {}\ntop_dome = {}\n", domes->bottom_dome, domes->barrel,
                       domes->top_dome);
  } else if (wall.tube_radius() > 0) {
    text = fmt::format("torus = {}\n", wall.tube_radius());
  } else {
    for (const std::string& line : describe_chain(wall.segments())) text += "# " + line + "\n";
  }
  return with_hardware_lines(text, wall);
}

}  // namespace microslosh::offline
