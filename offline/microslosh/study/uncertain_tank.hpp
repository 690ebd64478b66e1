#pragma once

#include <array>
#include <optional>
#include <vector>

#include "microslosh/model.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

using GridModel = ModelFor<TableView, double>;

/// Without those that only its design wave meets.
inline std::uint32_t table_limits(const GridModel& model) { return model.limits & ~model.design_limits; }

/// Whether the values are for the point that was asked for, if only as an estimate near a ring.
inline bool is_modelled(const GridModel& model) {
  return is_usable(model.status) && (table_limits(model) & ~limit_bit(Status::near_ring)) == 0;
}

/// What changes the flow itself, and so is looked up. The model's own errors are factors on the result.
enum Cause : std::size_t { angle_cause, temperature_cause, mass_cause, cause_count };

/// One tank among those that a spec's [uncertainty] allows.
struct TankCase {
  ContactLine contact_line;
  std::array<double, cause_count> values;  ///< deg, K and kg
  double frequency_factor = 1;
  double mass_factor = 1;
  double damping_factor = 1;
};

struct OperatingPoint {
  double axial_acceleration_m_s2;
  double liquid_mass_kg;  ///< as gauged
  double wave_height_m = 0;
};

/// The tables that hold every such tank: one for each kind of contact line, over all the angles.
class UncertainTank {
 public:
  /// The spec must have an uncertainty. The tables are for the part of its envelope that the two ranges give.
  UncertainTank(const TableSpec& spec, double contact_angle_deg, const Range& accelerations_m_s2,
                const Range& masses_kg, const GenerateOptions& options);

  [[nodiscard]] const Uncertainty& uncertainty() const { return uncertainty_; }
  [[nodiscard]] const TankCase& nominal() const { return nominal_; }

  /// A cause that is not uncertain has its nominal value alone.
  [[nodiscard]] Range range_of(Cause cause, const Uncertainty& wanted, ContactLine line) const;
  [[nodiscard]] std::vector<ContactLine> lines_of(const Uncertainty& wanted) const;

  /// Uniform in each range, and each kind of contact line as likely.
  [[nodiscard]] TankCase draw(Seeded& random) const;

  /// Without the factors, and with them. A factor on mass stops at what the liquid has.
  [[nodiscard]] GridModel looked_up(const TankCase& tank_case, const OperatingPoint& at) const;
  static GridModel with_factors(const GridModel& model, const TankCase& tank_case);
  static double most_mass_factor(const GridModel& model);

  /// The model is smooth for as long as this does not change.
  [[nodiscard]] std::uint32_t piece_of(const TankCase& tank_case, const GridModel& model) const;

 private:
  [[nodiscard]] const TableImage& table_of(ContactLine line) const {
    return tables_.at(static_cast<std::size_t>(line)).value();
  }

  Envelope envelope_;
  Uncertainty uncertainty_;
  TankCase nominal_;
  double capacity_;  // as a fill
  std::array<std::optional<TableImage>, 2> tables_;
};

}  // namespace microslosh::offline
