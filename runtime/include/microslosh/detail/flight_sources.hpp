#ifndef MICROSLOSH_DETAIL_FLIGHT_SOURCES_HPP
#define MICROSLOSH_DETAIL_FLIGHT_SOURCES_HPP

#include "../bulk_model.hpp"
#include "flight_state.hpp"

// A source of models has check(flight), and update(share, flight), which sets the flight's models for that share of
// the way through what is left of the step.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// Looks both models up again for each part, at the thrust that the liquid then feels. It refers to its arguments.
template <class Real, class AnyTable>
struct TableSource {
  const AnyTable& table;
  const Tank<Real>& tank;
  Real liquid_mass_kg;

  Real ripple_m_s2() const { return Real{0}; }
  template <class AnyFlight>
  Status check(const AnyFlight& /*flight*/) const {
    return check_bulk_query(table, tank, liquid_mass_kg);
  }

  template <class AnyFlight>
  MICROSLOSH_DETAIL_APART Status update(Real share, AnyFlight& flight) const {
    const FlightState<Real, AnyFlight> state(flight);
    find_bulk(table, tank, state.input_at(input_mass, share), flight.bulk);
    const Status status =
        find_model(table, tank, flight.bulk.liquid_mass_kg, thrust_at(share, flight), flight.room, flight.model);
    flight.model.status = static_cast<decltype(flight.model.status)>(status);
    return status;
  }

  template <class AnyFlight>
  static MICROSLOSH_DETAIL_APART Real thrust_at(Real share, AnyFlight& flight) {
    const FlightState<Real, AnyFlight> state(flight);
    return state.motion_at(share).force_at(on_axis(flight.bulk.lowest_m)).z - state.input_at(input_ripple, share);
  }
};

template <class Real, class AnyTable, class Settings>
struct DispersedSource : TableSource<Real, AnyTable> {
  DispersedSource(const TableSource<Real, AnyTable>& nominal, const Settings& given)
      : TableSource<Real, AnyTable>(nominal), settings(given) {}

  Real ripple_m_s2() const { return settings.axial_ripple_m_s2; }
  template <class AnyFlight>
  Status check(const AnyFlight& flight) const {
    bool is_sound = is_finite(settings.axial_ripple_m_s2);
    for (const auto& by : settings.dispersion.lateral) is_sound = is_sound && are_possible_factors(by);
    for (const auto& by : settings.dispersion.axial) is_sound = is_sound && are_possible_factors(by);
    return is_sound ? TableSource<Real, AnyTable>::check(flight) : Status::invalid_input;
  }

  template <class AnyFlight>
  Status update(Real share, AnyFlight& flight) const {
    TableSource<Real, AnyTable>::update(share, flight);
    disperse_bulk<Real>(settings.dispersion.lateral[0], flight.bulk);
    if (is_usable(apply_dispersion<Real>(settings.dispersion, flight.model))) return Status::ok;
    TableSource<Real, AnyTable>::update(Real{0}, flight);  // a refusal has wiped the model, and the flight needs one
    return Status::invalid_input;
  }

  const Settings& settings;
};

template <class Real, class AnyBulk>
bool is_sound_model(const AnyBulk& bulk) {
  const auto is_share = [](Real share) { return is_within(share, Range{1e-9F, 1.0F}); };
  const auto is_size = [](Real size) { return is_within(size, Range{1e-12F, 1e9F}); };
  return is_within(bulk.liquid_mass_kg, liquid_mass_range()) && is_share(bulk.lateral_share) &&
         is_share(bulk.axial_share) && is_size(bulk.radius_m) && is_size(bulk.half_width_m) &&
         is_size(bulk.half_height_m) && bulk.capillary_m_s2 > Real{0};
}

/// The same two models for the whole step.
template <class Real, class AnyModel, class AnyBulk>
struct ModelSource {
  const AnyModel& model;
  const AnyBulk& bulk;
  Real liquid_mass_kg;

  Real ripple_m_s2() const { return Real{0}; }
  template <class AnyFlight>
  Status check(const AnyFlight& flight) const {
    const Status status = is_usable(static_cast<Status>(bulk.status)) ? check_state(model, flight.wave)
                                                                      : static_cast<Status>(bulk.status);
    return !is_usable(status)                                           ? status
           : is_sound_model<Real>(bulk) && model.wave_scale_m > Real{0} ? Status::ok
                                                                        : Status::invalid_input;
  }

  template <class AnyFlight>
  Status update(Real /*share*/, AnyFlight& flight) const {
    flight.model = model;
    flight.bulk = bulk;
    return Status::ok;
  }
};

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
