#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/wall/wall.hpp"

// What a user puts into a tank of any shape. A length is in the unit of the shape's others, or in metres.

namespace microslosh::offline {

/// One ring, or an evenly spaced set from this height up.
struct RingRequest {
  double height;
  double width;
  int count = 1;
  double spacing = 0;
  bool is_in_metres = false;
};

struct Hardware {
  std::optional<double> inner_radius{};  ///< 0 is no post
  std::optional<double> inner_radius_m{};
  std::vector<RingRequest> rings{};

  [[nodiscard]] bool has_post() const { return inner_radius.value_or(0) != 0 || inner_radius_m.value_or(0) != 0; }
  [[nodiscard]] bool is_given() const { return has_post() || !rings.empty(); }
};

// These throw InputError.

/// "HEIGHT:WIDTH" or "HEIGHT:WIDTH:COUNT:SPACING", any number of them parted by spaces, commas or semicolons; or
/// "none".
std::vector<RingRequest> parse_rings(std::string_view field, std::string_view text, bool is_in_metres);

/// A length in metres over the tank's radius, which must be known.
double over_radius(std::string_view field, double length_m, std::optional<double> radius_m);

/// From either of its forms, if one is given.
std::optional<double> wave_height_over_radius(std::optional<double> height, std::optional<double> height_m,
                                              std::optional<double> radius_m);

Wall with_hardware(const Wall& shell, const Hardware& hardware, std::optional<double> radius_m);

/// A wall's rings as parse_rings takes them.
std::string rings_text(const Wall& wall);

/// The lines of a [shape], from those of its shell and the wall's hardware.
std::string with_hardware_lines(const std::string& shell_lines, const Wall& wall);

}  // namespace microslosh::offline
