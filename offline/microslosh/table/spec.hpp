#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/modes/physical.hpp"
#include "microslosh/modes/solution.hpp"
#include "microslosh/table/uncertainty.hpp"

namespace microslosh::offline {

struct MeasuredTank;  // microslosh/table/measured/measured_tank.hpp

/// The SI side of a spec.
struct Envelope {
  PhysicalTank tank;
  Range axial_acceleration_m_s2;
  Range liquid_mass_kg;
  std::string liquid_preset{};  ///< empty if there is none
  std::optional<double> temperature_k{};

  [[nodiscard]] const LiquidPreset* preset() const;

  /// The preset's, at another temperature. A property that the spec gives itself changes in proportion.
  [[nodiscard]] Liquid liquid_at(double temperature) const;
};

inline constexpr double table_clearance = 0.05;  ///< a table covers fills at least this far above min_fill
inline constexpr double table_share_of_critical = 0.8;
inline constexpr std::size_t largest_table_bytes = std::size_t{16} << 20U;

struct TableSpec {
  std::string name;
  Range contact_angle_deg;
  Range bond;
  Range fill;
  std::optional<Envelope> envelope{};  ///< see set_envelope
  ContactLine contact_line = ContactLine::free;
  int lateral_modes = 2;
  int axial_modes = 0;
  std::vector<int> other_orders{};  ///< carried for their frequencies alone
  int other_modes = 1;              ///< of each of those orders
  double tolerance = 1e-3;
  std::size_t max_bytes = std::size_t{1} << 20U;
  std::shared_ptr<const Wall> wall{};  ///< none for an open cylinder with a flat floor
  // For the record, as a spec's text gave them.
  std::string shape_text{};  ///< the lines of [shape]; if empty, they are made from the wall
  std::optional<Range> fill_fraction{};
  std::vector<std::string> warnings{};                     ///< that reading the shape gave
  std::vector<std::shared_ptr<const Wall>> rival_walls{};  ///< that fit the points of its drawing as well
  std::optional<Uncertainty> uncertainty{};
  bool bulk_motion = false;                        ///< adds what fly needs, which takes a wall
  std::shared_ptr<const MeasuredTank> measured{};  ///< its rows take the solver's place

  [[nodiscard]] bool has_rings() const;

  /// Keeps the envelope, and derives the ranges of Bo and fill from it.
  void set_envelope(const Envelope& si);

  /// Sets the fill, and the mass of an envelope, from shares of the wall's volume.
  void set_fill_fraction(const Range& shares);
};

/// Throws InputError for a spec from which no table can be made.
void require_valid(const TableSpec& spec);
void require_valid_max_bytes(double bytes);

/// Throws InputError, naming the `purpose`, if the spec is dimensionless.
void require_tank(const TableSpec& spec, std::string_view purpose);

/// The contact angles of a range with the most and with the least curved meniscus.
double most_curved_angle(const Range& contact_angle_deg);
double least_curved_angle(const Range& contact_angle_deg);

/// The range of min_fill over a cylinder spec's angles and Bond numbers.
Range min_fill_range(const TableSpec& spec);

}  // namespace microslosh::offline
