#include "microslosh/formats/spec/hardware.hpp"

#include <fmt/format.h>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {

std::vector<RingRequest> parse_rings(std::string_view field, std::string_view text, bool is_in_metres) {
  std::vector<RingRequest> rings;
  for (const std::string_view item : split(folded(text) == "none" ? "" : text, " \t,;")) {
    if (item.empty()) continue;
    const std::vector<std::string_view> parts = split(item, ":");
    if (parts.size() != 2 && parts.size() != 4) {
      throw InputError(fmt::format(
          "{} = {} is not allowed: a ring is HEIGHT:WIDTH, and an evenly spaced set HEIGHT:WIDTH:COUNT:SPACING", field,
          quoted_text(item)));
    }
    const auto number = [&](std::size_t i) { return parse_number(field, parts[i]); };
    rings.push_back({number(0), number(1), parts.size() == 4 ? to_integer(field, number(2)) : 1,
                     parts.size() == 4 ? number(3) : 0, is_in_metres});
  }
  return rings;
}

double over_radius(std::string_view field, double length_m, std::optional<double> radius_m) {
  if (radius_m && *radius_m > 0) return length_m / *radius_m;
  throw InputError(fmt::format("{} needs the tank's radius_m, above zero; without _m it needs none", field));
}

std::optional<double> wave_height_over_radius(std::optional<double> height, std::optional<double> height_m,
                                              std::optional<double> radius_m) {
  if (height && height_m) throw InputError("give only one of wave_height and wave_height_m");
  if (height_m) height = over_radius("wave_height_m", *height_m, radius_m);
  require_within("wave_height", height.value_or(0), 0, 1, "(the crest at the wall, over the tank's radius)");
  return height;
}

Wall with_hardware(const Wall& shell, const Hardware& hardware, std::optional<double> radius_m) {
  if (hardware.is_given() && !shell.rings().empty())
    throw InputError("the shape's file has rings: give any others, and a post, there too");
  if (hardware.inner_radius && hardware.inner_radius_m)
    throw InputError("give only one of inner_radius and inner_radius_m");
  std::vector<Ring> rings;
  for (const RingRequest& set : hardware.rings) {
    require_within(fmt::format("the count of the set from ring {}", rings.size() + 1), set.count, 1, max_rings);
    const double unit = set.is_in_metres ? over_radius("a ring in metres", 1, radius_m) : 1 / shell.radius_as_given();
    for (int k = 0; k < set.count && rings.size() <= max_rings; ++k)
      rings.push_back({(set.height + k * set.spacing) * unit, set.width * unit});
  }
  if (!hardware.has_post()) return rings.empty() ? shell : shell.with_rings(rings);
  const double post = hardware.inner_radius_m ? over_radius("inner_radius_m", *hardware.inner_radius_m, radius_m)
                                              : hardware.inner_radius.value_or(0) / shell.radius_as_given();
  return shell.with_post(post).with_rings(rings);
}

std::string rings_text(const Wall& wall) {
  std::string text;
  for (const PlacedRing& ring : wall.rings())
    text += fmt::format("{}{:.12g}:{:.12g}", text.empty() ? "" : " ", ring.height * wall.radius_as_given(),
                        ring.width * wall.radius_as_given());
  return text;
}

std::string with_hardware_lines(const std::string& shell_lines, const Wall& wall) {
  const double unit = wall.radius_as_given();
  std::string text =
      (wall.post_radius() > 0 ? fmt::format("inner_radius = {:.12g}\n", wall.post_radius() * unit) : "") + shell_lines;
  for (const PlacedRing& ring : wall.rings())
    text += fmt::format("[[shape.ring]]\nheight = {:.12g}\nwidth = {:.12g}\n", ring.height * unit, ring.width * unit);
  return text;
}

}  // namespace microslosh::offline
