#include "flight_calls.hpp"

namespace flight {

using microslosh::tables::capsule;
using microslosh::tables::wetting;

microslosh::Status check_crc() { return microslosh::check_crc(wetting); }

microslosh::Status check_crc_part(microslosh::CrcProgress& progress) {
  return microslosh::check_crc_part(capsule, 1024, progress);
}

microslosh::ResultFor<microslosh::TableView> view_lookup(microslosh::TableView table, const Point& point) {
  return microslosh::lookup(table, point);
}

microslosh::ResultFor<decltype(capsule)> capsule_lookup(const Point& point) {
  return microslosh::lookup(capsule, point);
}

TankModel capsule_model(const Tank& tank, float liquid_mass_kg, float g) {
  return microslosh::slosh_model(capsule, tank, liquid_mass_kg, g);
}

TankModel hydrazine_model(const Tank& tank, float liquid_mass_kg, float g) {
  return microslosh::slosh_model(microslosh::tables::hydrazine, tank, liquid_mass_kg, g);
}

TankModel stage_model(const Tank& tank, float liquid_mass_kg, float g) {
  return microslosh::slosh_model(microslosh::tables::stage, tank, liquid_mass_kg, g);
}

TankModel at_wave_height(const TankModel& model, float wave_height_m) {
  return microslosh::at_wave_height(model, wave_height_m);
}

TankModel disperse(const TankModel& model, const microslosh::Dispersion<float, 2, 0>& dispersion) {
  return microslosh::disperse(model, dispersion);
}

microslosh::Loads<float, 2, 0> tank_step(const TankModel& model, const Motion& motion,
                                         microslosh::State<float, 2, 0>& state) {
  return microslosh::step(model, Mounting(), motion, 0.02F, state);
}

microslosh::Settling<float> settling_of(const Tank& tank, float liquid_mass_kg) {
  return microslosh::settling_of(capsule, tank, liquid_mass_kg);
}

microslosh::Status cap_wave(const Model& model, State& state) { return microslosh::cap_wave(model, state); }

microslosh::Status carry_through_roll(float roll_rad, State& state) {
  return microslosh::carry_through_roll(roll_rad, state);
}

microslosh::ResultFor<decltype(wetting)> lookup(const Point& point) { return microslosh::lookup(wetting, point); }

microslosh::Value<float> first_eigenvalue(const Point& point) { return microslosh::first_eigenvalue(wetting, point); }

Model slosh_model(const Tank& tank, float liquid_mass_kg, float g) {
  return microslosh::slosh_model(wetting, tank, liquid_mass_kg, g);
}

microslosh::Value<float> first_frequency_hz(const Tank& tank, float liquid_mass_kg, float g) {
  return microslosh::first_frequency_hz(wetting, tank, liquid_mass_kg, g);
}

microslosh::Loads<float, 3, 1> step(const Model& model, const Mounting& mounting, const Motion& motion,
                                    float time_step_s, State& state) {
  return microslosh::step(model, mounting, motion, time_step_s, state);
}

microslosh::SplitLoads<float> split_loads(const Model& model, const Mounting& mounting, const State& state) {
  return microslosh::split_loads(model, mounting, state);
}

microslosh::ModalAccelerations<float, 3, 1> modal_accelerations(const Model& model, const Mounting& mounting,
                                                                const Motion& motion, const State& state) {
  return microslosh::modal_accelerations(model, mounting, motion, state);
}

microslosh::FlightLoads<float> fly(const Tank& tank, float liquid_mass_kg, const Mounting& mounting,
                                   const Motion& motion, float time_step_s, Flight& state) {
  return microslosh::fly(microslosh::tables::stage, tank, liquid_mass_kg, mounting, motion, time_step_s, state);
}

microslosh::SplitLoads<float> split_flight(const Mounting& mounting, const Motion& motion, const Flight& state) {
  return microslosh::split_flight(mounting, motion.angular_velocity_rad_s, state);
}

microslosh::Status start_balanced(const Tank& tank, float liquid_mass_kg, const Mounting& mounting,
                                  const Motion& motion, Flight& state) {
  return microslosh::start_balanced(microslosh::tables::stage, tank, liquid_mass_kg, mounting, motion, state);
}

#ifdef PROBE_DOUBLE_TOO
double flown_in_double(const microslosh::Tank<double>& tank, microslosh::FlightFor<decltype(capsule), double>& state) {
  microslosh::start_balanced(capsule, tank, 1, {}, {}, state);
  microslosh::start_at(capsule, tank, 1, {}, state);
  const auto bulk = microslosh::disperse(microslosh::bulk_model(capsule, tank, 1),
                                         microslosh::DispersionFor<decltype(capsule), double>());
  return microslosh::fly(capsule, tank, 1, {}, {}, 1, state, {}).force_n.x +
         microslosh::fly(state.model, bulk, {}, {}, 1, state).force_n.x +
         microslosh::split_flight({}, {}, state).rest[0];
}

double in_double(const microslosh::Tank<double>& tank, microslosh::StateFor<decltype(wetting), double>& state) {
  const auto model = microslosh::slosh_model(wetting, tank, 1, 1);
  microslosh::cap_wave(model, state);
  microslosh::carry_through_roll(1, state);
  return microslosh::lookup<double>(wetting, {1, 1, 1}).inertia +
         microslosh::slosh_model(capsule, tank, 1, 1).inertia_kg_m2 +
         microslosh::disperse(
             microslosh::at_wave_height(microslosh::slosh_model(microslosh::tables::stage, tank, 1, 1), 1), {})
             .radius_m +
         microslosh::settling_of(capsule, tank, 1).capacity_kg +
         microslosh::first_frequency_hz(wetting, tank, 1, 1).value +
         microslosh::step(model, {}, {}, 1, state).force_n.x + microslosh::split_loads(model, {}, state).rest[0] +
         microslosh::modal_accelerations(model, {}, {}, state).axial[0];
}
#endif

}  // namespace flight
