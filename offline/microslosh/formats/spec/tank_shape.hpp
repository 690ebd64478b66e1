#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/formats/spec/hardware.hpp"
#include "microslosh/formats/text/csv_header.hpp"
#include "microslosh/formats/text/text_lines.hpp"
#include "microslosh/wall/recovery.hpp"
#include "microslosh/wall/sketch.hpp"

// A tank's shape as a user gives it: by flags, by the columns of a cases file, or by [shape].

namespace microslosh::offline {

struct TankShape {
  std::shared_ptr<const Wall> wall;
  std::optional<double> radius_m{};            ///< if it was drawn in a stated unit
  std::string text{};                          ///< the lines of a [shape] that gives it again
  std::vector<std::string> remarks{};          ///< what was found in a file of points
  std::vector<std::filesystem::path> files{};  ///< that it was read from
  std::vector<std::string> warnings{};
  std::vector<std::shared_ptr<const Wall>> rivals{};  ///< that fit its points as well
  // In the unit of its drawing, if it has one, and without hardware.
  std::vector<Segment> chain{};
  std::vector<Meridian> points{};
};

inline constexpr std::array<std::string_view, 3> dome_names{"bottom_dome", "barrel", "top_dome"};

struct ProfileOptions {
  PointsAs points_as = PointsAs::either;
  std::vector<ColumnAlias> aliases{};
  std::optional<double> unit_m{};      ///< of a drawing that states none
  std::optional<std::string> layer{};  ///< these two are for DXF
  std::optional<SketchAxis> axis{};
};

/// What is left out is zero.
struct ShapeRequest {
  std::array<std::optional<double>, 3> over_radius{};  ///< in the order of dome_names
  std::array<std::optional<double>, 3> in_metres{};
  bool is_sphere = false;
  std::optional<std::filesystem::path> file{};  ///< a drawing, or TOML with a [shape]
  ProfileOptions options{};
  std::optional<double> torus{};  ///< the tube's radius; 0 is none
  std::optional<double> torus_m{};
  Hardware hardware{};

  [[nodiscard]] bool has_domes() const;
  [[nodiscard]] bool is_torus() const { return torus.value_or(0) != 0 || torus_m.value_or(0) != 0; }
  [[nodiscard]] bool has_shell() const { return has_domes() || is_sphere || file || is_torus(); }
  [[nodiscard]] bool is_given() const { return has_shell() || hardware.is_given(); }
};

// These throw InputError.

/// `radius_m` is the tank's, where it is known. It must agree with that of a drawing.
TankShape make_shape(const ShapeRequest& request, std::optional<double> radius_m);
TankShape with_hardware(TankShape shape, const Hardware& hardware, std::optional<double> radius_m);
void require_same_radius(const TankShape& shape, std::optional<double> radius_m);
PointsAs parse_points_as(std::string_view field, std::string_view text);
SketchAxis parse_axis(std::string_view field, std::string_view text);
double parse_length_unit(std::string_view field, std::string_view text);

/// Whether --column names an input of a file of points.
bool is_profile_column(const ColumnAlias& alias);

/// Radii or diameters and heights, or a slice in x, y and z, with or without a header; or the four columns of SLOSH-ML.
TankShape read_profile(TextLines lines, const ProfileOptions& options);

/// The lines of a [shape] for any wall, over its radius.
std::string shape_text(const Wall& wall);

}  // namespace microslosh::offline
