#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/result.hpp"
#include "microslosh/table/sampler.hpp"

namespace microslosh::offline {

/// The bound on the damping factor's error over the tolerance: 10, as far as that keeps the error within 10%.
inline double damping_allowance(double tolerance) { return std::min(10.0, 0.1 / tolerance); }

/// The error allowed in a cylinder's min_fill. The table's clearance is less than table_clearance by as much.
inline double floor_tolerance(const TableSpec& spec) { return std::min(spec.tolerance, 1e-3) / 2; }

/// What a table promises, for each mode. docs/spec.md defines the errors.
enum class Quantity {
  frequency,
  pendulum_length,
  mass,
  moment,
  mode_inertia,
  damping,
  centre_of_mass,
  inertia,
  min_fill,
  fixed_mass,
  fixed_height,
  fixed_inertia,
  ring_damping,
  crest
};

struct QuantityError {
  Quantity quantity;
  std::string_view name;
  double bound;
  double error = 0;
  Point<double> at{};
};

/// The largest error of each quantity over the points seen so far.
class TableErrors {
 public:
  /// Without `bounds_fixed_part` the errors of the fixed mass are left out.
  explicit TableErrors(const TableSpec& spec, bool bounds_fixed_part = true);

  /// Compares what the runtime gave at a point with what the solver gave.
  void include(const ResultFor<TableView>& result, const Sample& truth);
  void include(const TableErrors& other);

  /// Up to min_fill, and then those that this table promises, the fixed mass's and the rings' included.
  [[nodiscard]] const std::array<QuantityError, 9>& all() const { return errors_; }
  [[nodiscard]] std::vector<QuantityError> promised() const;
  [[nodiscard]] std::size_t points() const { return points_; }

  /// The quantity that is closest to its bound, or furthest past it, and its error over that bound.
  [[nodiscard]] const QuantityError& worst() const;
  [[nodiscard]] double worst_share() const { return worst().error / worst().bound; }

 private:
  void note(Quantity quantity, double error, const Point<double>& at);

  std::array<QuantityError, 9> errors_;
  std::vector<QuantityError> further_errors_;
  bool is_shaped_;
  std::size_t points_ = 0;
};

/// "the error in ... is ... at ..., where ... is accepted".
std::string describe(const QuantityError& worst, double accepted);

}  // namespace microslosh::offline
