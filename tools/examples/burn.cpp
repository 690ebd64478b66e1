// An upper stage burns its LOX tank down through all six rings, while its engine's gimbal shakes it at the slosh
// frequency. A line is printed every ten seconds. The wave is lowest just above a ring, and grows once the last is dry.

#include <math.h>
#include <stdio.h>

#include <microslosh/microslosh.hpp>

#include "stage.hpp"

int main() {
  constexpr float time_step_s = 0.02F;
  constexpr float flow_kg_s = 80;
  constexpr float thrust_n = 330e3F;
  constexpr float other_mass_kg = 14e3F;
  constexpr float shake_m_s2 = 0.01F;

  const auto& table = microslosh::tables::stage;
  const auto tank = microslosh::tank_of(table);
  microslosh::StateFor<decltype(table)> state;
  float phase_rad = 0;
  int bands = 0;
  bool was_near_ring = false;
  printf("%7s %9s %9s %12s %12s  %s\n", "time s", "LOX kg", "slosh Hz", "RMS wave mm", "at 0.1 m, %", "status");
  for (int i = 0; i <= 16500; ++i) {
    const float time_s = static_cast<float>(i) * time_step_s;
    const float mass_kg = 28e3F - flow_kg_s * time_s;
    const float g = thrust_n / (other_mass_kg + mass_kg);
    const auto model = microslosh::slosh_model(table, tank, mass_kg, g);
    phase_rad = fmodf(phase_rad + model.lateral[0].angular_frequency_rad_s * time_step_s, 6.2831853F);
    const auto loads =
        microslosh::step(model, {}, {{shake_m_s2 * sinf(phase_rad), 0, g}, {0, 0, 0}}, time_step_s, state);
    if (!microslosh::is_usable(loads.status)) return 1;

    const bool is_near_ring = (loads.limits & microslosh::limit_bit(microslosh::Status::near_ring)) != 0;
    bands += is_near_ring && !was_near_ring ? 1 : 0;
    was_near_ring = is_near_ring;
    if (i % 500 != 0) continue;
    const float damping_ratio = microslosh::at_wave_height(model, 0.1F).lateral[0].damping_ratio;
    printf("%7.0f %9.0f %9.3f %12.1f %12.2f  %s\n", static_cast<double>(time_s), static_cast<double>(mass_kg),
           static_cast<double>(model.lateral[0].frequency_hz), 1e3 * static_cast<double>(loads.wave_height_m),
           100 * static_cast<double>(damping_ratio), microslosh::name_of(loads.status));
  }
  printf("The surface passed %d rings.\n", bands);
  return bands == 6 ? 0 : 1;
}
