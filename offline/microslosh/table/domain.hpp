#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/table/spec.hpp"
#include "microslosh/table_format.h"

namespace microslosh::offline {

enum Axis : std::size_t { angle_axis, bond_axis, fill_axis };
inline constexpr std::array all_axes{angle_axis, bond_axis, fill_axis};

template <class T>
using PerAxis = std::array<T, 3>;

/// Coordinates along each axis, whose product is a set of points.
using Grid = PerAxis<std::vector<double>>;

/// min_fill as mean + |half_difference|: two smooth functions, although it has a kink at 90 degrees.
struct FloorSheets {
  double mean;
  double half_difference;
};

/// The fields of a table's header that are the same in every format. Its sizes are zero.
microslosh_table_header header_of(const TableSpec& spec, std::uint32_t format);

/// The error allowed in a cylinder's min_fill. The table's clearance is less than table_clearance by as much.
double floor_tolerance(const TableSpec& spec);

/// A cylinder's box in the runtime's coordinates.
///
/// Where the floor cuts into the box, the third axis counts from a datum that follows min_fill. The covered region
/// is then a box again, and no spline has to span the singular limit of a dry floor.
class Domain {
 public:
  /// The spec must be valid.
  explicit Domain(const TableSpec& spec);

  [[nodiscard]] const TableSpec& spec() const { return spec_; }

  /// Complete, but for the sizes and the CRC.
  [[nodiscard]] const microslosh_table_header& header() const { return header_; }

  /// A single value where the axis is too narrow for a float to resolve.
  [[nodiscard]] const Range& coordinates(Axis axis) const { return coordinates_[axis]; }

  [[nodiscard]] PerAxis<double> coordinates_of(const Point<double>& point) const;
  [[nodiscard]] Meniscus meniscus_at(double angle_coordinate, double bond_coordinate) const;

  /// The angle, the Bond number, or the fill above the datum. The ends of an axis give the ends of its range exactly.
  [[nodiscard]] double value_at(Axis axis, double coordinate) const;
  [[nodiscard]] double fill_at(double coordinate, const Meniscus& meniscus) const;
  [[nodiscard]] FloorSheets floor_sheets(const Meniscus& meniscus) const;

 private:
  TableSpec spec_;
  microslosh_table_header header_{};
  bool crosses_flat_;
  Range above_datum_;
  PerAxis<Range> coordinates_;
};

}  // namespace microslosh::offline
