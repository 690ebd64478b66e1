// The C interface: the templates of the runtime, instantiated on the C structs.

#include <microslosh/microslosh.h>
#include <microslosh/microslosh.hpp>

namespace {

using microslosh::Status;
namespace detail = microslosh::detail;

constexpr microslosh_status code(Status status) { return static_cast<microslosh_status>(status); }

static_assert(code(Status::ok) == MICROSLOSH_OK && code(Status::contact_angle_low) == MICROSLOSH_CONTACT_ANGLE_LOW &&
                  code(Status::contact_angle_high) == MICROSLOSH_CONTACT_ANGLE_HIGH &&
                  code(Status::bond_low) == MICROSLOSH_BOND_LOW && code(Status::bond_high) == MICROSLOSH_BOND_HIGH &&
                  code(Status::fill_low) == MICROSLOSH_FILL_LOW && code(Status::fill_high) == MICROSLOSH_FILL_HIGH &&
                  code(Status::near_floor) == MICROSLOSH_NEAR_FLOOR &&
                  code(Status::unsettled) == MICROSLOSH_UNSETTLED &&
                  code(Status::amplitude_high) == MICROSLOSH_AMPLITUDE_HIGH &&
                  code(Status::near_ring) == MICROSLOSH_NEAR_RING &&
                  code(Status::bulk_motion) == MICROSLOSH_BULK_MOTION &&
                  code(Status::invalid_input) == MICROSLOSH_INVALID_INPUT &&
                  code(Status::invalid_tank) == MICROSLOSH_INVALID_TANK &&
                  code(Status::invalid_table) == MICROSLOSH_INVALID_TABLE &&
                  code(Status::overflow) == MICROSLOSH_OVERFLOW,
              "C and C++ share the status values");

// If one of these fails, give each function that takes that struct a new number in microslosh.h.
static_assert(sizeof(microslosh_result) == 908 && sizeof(microslosh_model) == 1420 && sizeof(microslosh_state) == 432 &&
                  sizeof(microslosh_loads) == 144 && sizeof(microslosh_split) == 180 &&
                  sizeof(microslosh_accelerations) == 108 && sizeof(microslosh_settling) == 28 &&
                  sizeof(microslosh_dispersion) == 260 && sizeof(microslosh_value) == 12 &&
                  sizeof(microslosh_mounting) == 48 && sizeof(microslosh_motion) == 24 &&
                  sizeof(microslosh_crc_progress) == 12 && sizeof(microslosh_bulk) == 148 &&
                  sizeof(microslosh_flight) == 2644 && sizeof(microslosh_flight_loads) == 76,
              "objects that are already built rely on these sizes");

static_assert(sizeof microslosh_flight::room == sizeof(float) * detail::room_for(detail::StoredCounts::max_channels) &&
                  sizeof microslosh_flight::pool == sizeof(float) * detail::pool_size &&
                  sizeof microslosh_flight::input == sizeof(float) * detail::input_size,
              "a flight has the same arrays in C");

microslosh::TableView from_c(microslosh_table table) { return {table.image, table.bytes}; }
microslosh::Point<float> from_c(microslosh_point point) { return {point.contact_angle_deg, point.bond, point.fill}; }
microslosh::Tank<float> from_c(const microslosh_tank& tank) { return microslosh::Tank<float>(tank); }
microslosh::Mounting<float> from_c(const microslosh_mounting& mounting) { return detail::as_mounting<float>(mounting); }

microslosh::Motion<float> from_c(const microslosh_motion& motion) {
  return {detail::as_vector<float>(motion.specific_force_m_s2),
          detail::as_vector<float>(motion.angular_acceleration_rad_s2)};
}

template <class Output>
microslosh_status finish(Status status, Output& out) {
  out.status = code(status);
  return out.status;
}

microslosh_status finish(const microslosh::Value<float>& value, microslosh_value& out) {
  out.limits = value.limits;
  out.value = value.value;
  return finish(value.status, out);
}

template <class Output>
microslosh_status refuse_null(Output* out) {
  return out == nullptr ? code(Status::invalid_input) : finish(detail::refuse(Status::invalid_input, *out), *out);
}

/// An image that is checked once, however often a call asks.
class CheckedView : public microslosh::TableView {
 public:
  explicit CheckedView(microslosh_table table) : TableView(from_c(table)), status_(TableView::status()) {}
  Status status() const { return status_; }

 private:
  Status status_;
};

/// A table with its tank. C keeps the factor on the rings' damping in the table alone.
struct Vessel {
  Vessel(microslosh_table image, const microslosh_tank& given) : table(image), tank(given) {
    if (table.status() == Status::ok) tank.ring_damping_multiplier = detail::ring_damping_multiplier_of(table);
  }
  detail::TableSource<float, CheckedView> with(float liquid_mass_kg) const { return {table, tank, liquid_mass_kg}; }

  CheckedView table;
  microslosh::Tank<float> tank;
};

}  // namespace

const char* microslosh_status_name(microslosh_status status) { return name_of(static_cast<Status>(status)); }

microslosh_status microslosh_check_crc(microslosh_table table) { return code(check_crc(from_c(table))); }

microslosh_status microslosh_check_crc_part(microslosh_table table, size_t max_bytes,
                                            microslosh_crc_progress* progress) {
  return code(progress == nullptr ? Status::invalid_input : detail::advance_crc(from_c(table), max_bytes, *progress));
}

microslosh_status microslosh_tank_of(microslosh_table table, microslosh_tank* tank) {
  if (tank == nullptr) return MICROSLOSH_INVALID_INPUT;
  if (from_c(table).status() != Status::ok) return code(detail::refuse(Status::invalid_table, *tank));
  *tank = from_c(table).source().header.tank;
  return code(detail::is_possible(from_c(*tank)) ? Status::ok : Status::invalid_tank);
}

microslosh_status microslosh_lookup(microslosh_table table, microslosh_point point, microslosh_result* result) {
  if (result == nullptr) return refuse_null(result);
  return finish(detail::fill_result(from_c(table), from_c(point), *result), *result);
}

microslosh_status microslosh_first_eigenvalue(microslosh_table table, microslosh_point point,
                                              microslosh_value* eigenvalue) {
  if (eigenvalue == nullptr) return refuse_null(eigenvalue);
  return finish(first_eigenvalue(from_c(table), from_c(point)), *eigenvalue);
}

microslosh_status microslosh_slosh_model(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                         float axial_acceleration_m_s2, microslosh_model* model) {
  if (tank == nullptr || model == nullptr) return refuse_null(model);
  const Vessel vessel(table, *tank);
  return finish(detail::fill_model(vessel.table, vessel.tank, liquid_mass_kg, axial_acceleration_m_s2, *model), *model);
}

microslosh_status microslosh_first_frequency_hz(microslosh_table table, const microslosh_tank* tank,
                                                float liquid_mass_kg, float axial_acceleration_m_s2,
                                                microslosh_value* frequency) {
  if (tank == nullptr || frequency == nullptr) return refuse_null(frequency);
  return finish(first_frequency_hz(from_c(table), from_c(*tank), liquid_mass_kg, axial_acceleration_m_s2), *frequency);
}

microslosh_status microslosh_settling_of(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                         microslosh_settling* settling) {
  if (tank == nullptr || settling == nullptr) return refuse_null(settling);
  return finish(detail::fill_settling(from_c(table), from_c(*tank), liquid_mass_kg, *settling), *settling);
}

microslosh_status microslosh_step(const microslosh_model* model, const microslosh_mounting* mounting,
                                  const microslosh_motion* motion, float time_step_s, microslosh_state* state,
                                  microslosh_loads* loads) {
  if (model == nullptr || mounting == nullptr || motion == nullptr || state == nullptr || loads == nullptr) {
    return refuse_null(loads);
  }
  return finish(detail::fill_step(*model, *mounting, *motion, time_step_s, *state, *loads), *loads);
}

microslosh_status microslosh_split_loads(const microslosh_model* model, const microslosh_mounting* mounting,
                                         const microslosh_state* state, microslosh_split* split) {
  if (model == nullptr || mounting == nullptr || state == nullptr || split == nullptr) return refuse_null(split);
  return finish(detail::fill_split(*model, from_c(*mounting), *state, nullptr, *split), *split);
}

microslosh_status microslosh_split_loads_after(const microslosh_model* model, const microslosh_mounting* mounting,
                                               const microslosh_state* state, const microslosh_motion* recent,
                                               microslosh_split* split) {
  if (model == nullptr || mounting == nullptr || state == nullptr || recent == nullptr || split == nullptr) {
    return refuse_null(split);
  }
  const microslosh::Motion<float> motion = from_c(*recent);
  return finish(detail::fill_split(*model, from_c(*mounting), *state, &motion, *split), *split);
}

microslosh_status microslosh_modal_accelerations(const microslosh_model* model, const microslosh_mounting* mounting,
                                                 const microslosh_motion* motion, const microslosh_state* state,
                                                 microslosh_accelerations* accelerations) {
  return microslosh_draining_accelerations(model, mounting, motion, state, 0.0F, accelerations);
}

microslosh_status microslosh_draining_accelerations(const microslosh_model* model, const microslosh_mounting* mounting,
                                                    const microslosh_motion* motion, const microslosh_state* state,
                                                    float mass_rate_kg_s, microslosh_accelerations* accelerations) {
  if (model == nullptr || mounting == nullptr || motion == nullptr || state == nullptr || accelerations == nullptr) {
    return refuse_null(accelerations);
  }
  return finish(
      detail::fill_accelerations(*model, from_c(*mounting), from_c(*motion), *state, mass_rate_kg_s, *accelerations),
      *accelerations);
}

microslosh_status microslosh_cap_wave(const microslosh_model* model, microslosh_state* state) {
  return code(model == nullptr || state == nullptr ? Status::invalid_input : detail::cap_state<float>(*model, *state));
}

microslosh_status microslosh_carry_through_roll(float roll_rad, microslosh_state* state) {
  return code(state == nullptr ? Status::invalid_input : detail::roll_state(roll_rad, *state));
}

microslosh_status microslosh_at_wave_height(const microslosh_model* model, float wave_height_m,
                                            microslosh_model* linear) {
  if (model == nullptr || linear == nullptr) return refuse_null(linear);
  if (linear != model) *linear = *model;
  return finish(detail::fix_wave(wave_height_m, *linear), *linear);
}

microslosh_status microslosh_nominal_dispersion(microslosh_dispersion* dispersion) {
  if (dispersion == nullptr) return MICROSLOSH_INVALID_INPUT;
  for (auto& mode : dispersion->lateral) mode = {1.0F, 1.0F, 1.0F, 0.0F};
  for (auto& mode : dispersion->axial) mode = {1.0F, 1.0F, 1.0F, 0.0F};
  dispersion->heights_yield = 1U;
  return MICROSLOSH_OK;
}

microslosh_status microslosh_disperse(const microslosh_model* model, const microslosh_dispersion* dispersion,
                                      microslosh_model* dispersed) {
  if (model == nullptr || dispersion == nullptr || dispersed == nullptr) return refuse_null(dispersed);
  if (dispersed != model) *dispersed = *model;
  return finish(detail::apply_dispersion<float>(*dispersion, *dispersed), *dispersed);
}

microslosh_status microslosh_fly(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                 const microslosh_mounting* mounting, const microslosh_motion* motion,
                                 const microslosh_vector3* angular_velocity_rad_s, float time_step_s,
                                 microslosh_flight* flight, microslosh_flight_loads* loads) {
  if (tank == nullptr || mounting == nullptr || motion == nullptr || angular_velocity_rad_s == nullptr ||
      flight == nullptr || loads == nullptr) {
    return refuse_null(loads);
  }
  const Vessel vessel(table, *tank);
  return finish(detail::fill_flight(vessel.with(liquid_mass_kg), *mounting, *motion, *angular_velocity_rad_s,
                                    time_step_s, *flight, *loads),
                *loads);
}

microslosh_status microslosh_fly_models(const microslosh_model* model, const microslosh_bulk* bulk,
                                        const microslosh_mounting* mounting, const microslosh_motion* motion,
                                        const microslosh_vector3* angular_velocity_rad_s, float time_step_s,
                                        microslosh_flight* flight, microslosh_flight_loads* loads) {
  if (model == nullptr || bulk == nullptr || mounting == nullptr || motion == nullptr ||
      angular_velocity_rad_s == nullptr || flight == nullptr || loads == nullptr) {
    return refuse_null(loads);
  }
  const detail::ModelSource<float, microslosh_model, microslosh_bulk> source = {*model, *bulk, bulk->liquid_mass_kg};
  return finish(detail::fill_flight(source, *mounting, *motion, *angular_velocity_rad_s, time_step_s, *flight, *loads),
                *loads);
}

microslosh_status microslosh_bulk_model(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                        microslosh_bulk* bulk) {
  if (tank == nullptr || bulk == nullptr) return refuse_null(bulk);
  const Vessel vessel(table, *tank);
  return finish(detail::fill_bulk(vessel.table, vessel.tank, liquid_mass_kg, *bulk), *bulk);
}

microslosh_status microslosh_disperse_bulk(const microslosh_bulk* bulk, const microslosh_dispersion* dispersion,
                                           microslosh_bulk* dispersed) {
  if (bulk == nullptr || dispersion == nullptr || dispersed == nullptr) return refuse_null(dispersed);
  if (dispersed != bulk) *dispersed = *bulk;
  return finish(detail::disperse_bulk<float>(dispersion->lateral[0], *dispersed), *dispersed);
}

microslosh_status microslosh_split_flight(const microslosh_mounting* mounting,
                                          const microslosh_vector3* angular_velocity_rad_s,
                                          const microslosh_flight* flight, microslosh_split* split) {
  if (mounting == nullptr || angular_velocity_rad_s == nullptr || flight == nullptr || split == nullptr)
    return refuse_null(split);
  return finish(detail::fill_flight_split<float>(*mounting, *angular_velocity_rad_s, *flight, *split), *split);
}

microslosh_status microslosh_start_balanced(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                            const microslosh_mounting* mounting, const microslosh_motion* motion,
                                            const microslosh_vector3* angular_velocity_rad_s,
                                            microslosh_flight* flight) {
  if (tank == nullptr || mounting == nullptr || motion == nullptr || angular_velocity_rad_s == nullptr ||
      flight == nullptr) {
    return MICROSLOSH_INVALID_INPUT;
  }
  const Vessel vessel(table, *tank);
  return code(
      detail::fill_balanced<float>(vessel.with(liquid_mass_kg), *mounting, *motion, *angular_velocity_rad_s, *flight));
}

microslosh_status microslosh_start_at(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                      const microslosh_vector3* centre_of_mass_m, microslosh_flight* flight) {
  if (tank == nullptr || centre_of_mass_m == nullptr || flight == nullptr) return MICROSLOSH_INVALID_INPUT;
  const Vessel vessel(table, *tank);
  return code(detail::fill_placed(vessel.with(liquid_mass_kg), *centre_of_mass_m, *flight));
}
