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
                  sizeof(microslosh_crc_progress) == 12,
              "objects that are already built rely on these sizes");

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
  const Status status =
      detail::fill_model(from_c(table), from_c(*tank), liquid_mass_kg, axial_acceleration_m_s2, *model);
  if (is_usable(status)) model->ring_damping_multiplier = detail::ring_damping_multiplier_of(from_c(table));
  return finish(status, *model);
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
