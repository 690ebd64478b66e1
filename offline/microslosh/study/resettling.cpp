#include "microslosh/study/resettling.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/meniscus/settling.hpp"
#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

/// The model arrives in 0.6 to 1.1 of the time that CFD takes, so its times are stretched to be late.
constexpr double lateness = 1.9;

/// No thrust is quite on the axis, and one that is starts no sideways wave.
constexpr double misalignment = 0.035;

struct Descent {
  double arrival_s = 0;
  double calm_s = 0;
};

class Resettler {
 public:
  Resettler(TableView table, const Tank<double>& tank, double liquid_mass_kg, double acceleration_m_s2)
      : table_(table),
        tank_(tank),
        mass_kg_(liquid_mass_kg),
        thrust_(acceleration_m_s2),
        bulk_(bulk_model(table, tank, liquid_mass_kg)) {}

  [[nodiscard]] double period_s() const {
    return 2 * std::numbers::pi / std::sqrt(bulk_.flat_eigenvalue * thrust_ / tank_.radius_m);
  }
  [[nodiscard]] double fall_s() const { return std::sqrt(4 * bulk_.half_height_m / thrust_); }

  /// From rest under an earlier force. Nothing if the liquid is not down and calm after hundreds of periods.
  [[nodiscard]] std::optional<Descent> from(const Vector3<double>& earlier_force) const {
    const Motion<double> aligned({0, 0, thrust_}, {});
    const Motion<double> canted({misalignment * thrust_, 0, thrust_}, {});
    FlightFor<TableView, double> flight;
    const double bottom = balanced(aligned, flight);
    const double start = balanced({earlier_force, {}}, flight);
    const double nearness = 0.02 * std::min(tank_.radius_m, 2 * bulk_.half_height_m) + (bottom - bulk_.lowest_m) / 2;
    const double time_step_s = std::min(period_s(), 2 * fall_s()) / 100;
    fly(table_, tank_, mass_kg_, {}, canted, 0, flight);
    Descent found;
    for (long step = 1; static_cast<double>(step) * time_step_s < 500 * std::max(period_s(), fall_s()); ++step) {
      const double time_s = static_cast<double>(step) * time_step_s;
      // The cant ends as the liquid arrives, so that its steady tilt does not count as a wave.
      const bool has_arrived = found.arrival_s > 0;
      const FlightLoads<double> loads =
          fly(table_, tank_, mass_kg_, {}, has_arrived ? aligned : canted, time_step_s, flight);
      const double height = loads.centre_of_mass_m.z - bottom;
      if (!has_arrived && height <= 0.1 * (start - bottom)) found.arrival_s = time_s;
      if (!has_arrived || height > nearness || detail::is_too_high(flight.model, loads.wave_height_m))
        found.calm_s = time_s;
      if (time_s > found.calm_s + 3 * period_s()) return found;
    }
    return std::nullopt;
  }

 private:
  /// Starts a flight so, and returns the height of its centroid.
  double balanced(const Motion<double>& motion, FlightFor<TableView, double>& flight) const {
    start_balanced(table_, tank_, mass_kg_, {}, motion, flight);
    return fly(table_, tank_, mass_kg_, {}, motion, 0, flight).centre_of_mass_m.z;
  }

  TableView table_;
  Tank<double> tank_;
  double mass_kg_;
  double thrust_;
  BulkModel<double> bulk_;
};

}  // namespace

Resettling resettling(TableView table, const Tank<double>& tank, double liquid_mass_kg, double acceleration_m_s2) {
  if (!has_bulk_motion(table)) throw InputError("resettling needs a table that was made with bulk_motion = true");
  const Settling<double> settling = settling_of(table, tank, liquid_mass_kg);
  const double capacity_kg = settling_of(table, tank, 0).capacity_kg;
  require_within("liquid_mass_kg", liquid_mass_kg, least_fill_fraction * capacity_kg, most_fill_fraction * capacity_kg,
                 "kg (0.5% to 99.5% of the tank)");
  const double unit_m_s2 = bulk_model(table, tank, liquid_mass_kg).capillary_m_s2;
  require_within("acceleration", acceleration_m_s2, 1e-6 * unit_m_s2, std::min(max_bond * unit_m_s2, 1e5),
                 "m/s^2 (it must settle the liquid)");

  const Resettler resettler(table, tank, liquid_mass_kg, acceleration_m_s2);
  Resettling found{acceleration_m_s2,
                   acceleration_m_s2 / unit_m_s2,
                   {},
                   {},
                   std::max(4 * resettler.fall_s(), resettler.fall_s() + 10 * resettler.period_s())};
  // The meniscus holds the liquid at the top against as much as it would at the bottom, and a barrel against no more
  // than a flat one's critical Bo.
  const double held_m_s2 = std::min(-settling.least_acceleration_m_s2, -critical_bond(90) * unit_m_s2);
  if (acceleration_m_s2 <= std::max(held_m_s2, settling.least_acceleration_m_s2)) return found;

  // The earlier force must have been strong enough to take the liquid there.
  const double earlier = std::max(acceleration_m_s2, 10 * unit_m_s2);
  const std::optional<Descent> from_top = resettler.from({0, 0, -earlier});
  const std::optional<Descent> from_side = resettler.from({earlier, 0, 0});
  if (!from_top || !from_side) return found;
  found.arrival_time_s = lateness * std::max(from_top->arrival_s, from_side->arrival_s);
  found.calm_time_s = lateness * std::max(from_top->calm_s, from_side->calm_s);
  return found;
}

}  // namespace microslosh::offline
