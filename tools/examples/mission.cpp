// A domed tank from full to nearly empty: burns with a small side load, and a coast after each. Build with
//   c++ -std=c++11 -O2 -I runtime/include -I generated tools/examples/mission.cpp

#include <stdio.h>

#include <microslosh/microslosh.hpp>

#include "capsule.hpp"

namespace {

constexpr float time_step_s = 0.05F;
constexpr float burn_m_s2 = 0.1F;
constexpr float side_share = 2e-4F;  // of the thrust, as from a misaligned nozzle
constexpr int burn_steps = 12000;
constexpr int ramp_steps = 4000;  // slow against a slosh period, so that little wave is left at cut-off
constexpr int coast_steps = 2000;

class Mission {
 public:
  /// Burns down to a mass, and prints the model at the end of full thrust and at the end of the coast.
  bool burn_and_coast(float first_kg, float last_kg) {
    for (int i = 1; i <= burn_steps + coast_steps; ++i) {
      const int from_end = i < burn_steps - i ? i : burn_steps - i;
      const float ramp = from_end < 0 ? 0.0F : from_end > ramp_steps ? 1.0F : static_cast<float>(from_end) / ramp_steps;
      const float burnt = i < burn_steps ? static_cast<float>(i) / burn_steps : 1.0F;
      const bool prints = i == burn_steps - ramp_steps || i == burn_steps + coast_steps;
      if (!fly(first_kg + burnt * (last_kg - first_kg), burn_m_s2 * ramp * ramp, prints)) return false;
    }
    return true;
  }

 private:
  bool fly(float liquid_mass_kg, float g, bool prints) {
    const auto& table = microslosh::tables::capsule;
    const auto model = microslosh::slosh_model(table, microslosh::tank_of(table), liquid_mass_kg, g);
    const microslosh::Motion<float> motion({side_share * g, 0.0F, g}, {0.0F, 0.0F, 0.0F});
    const auto loads = microslosh::step(model, microslosh::Mounting<float>(), motion, time_step_s, state_);
    const bool is_ok = loads.status == microslosh::Status::ok;
    if (prints || !is_ok) {
      printf("%9.1f %12.1f %9.4f %14.2f %8.2f  %s\n", static_cast<double>(liquid_mass_kg), static_cast<double>(g),
             static_cast<double>(model.lateral[0].frequency_hz), static_cast<double>(model.lateral[0].mass_kg),
             1e3 * static_cast<double>(loads.wave_height_m), microslosh::name_of(loads.status));
    }
    return is_ok;
  }

  microslosh::StateFor<decltype(microslosh::tables::capsule)> state_;
};

}  // namespace

int main() {
  const auto& table = microslosh::tables::capsule;
  if (microslosh::check_crc(table) != microslosh::Status::ok) return 1;
  const auto settling = microslosh::settling_of(table, microslosh::tank_of(table), 30.0F);
  printf("The tank holds %.1f litres, or %.1f kg. With 30 kg it stays settled down to %.2g m/s^2.\n",
         1e3 * static_cast<double>(settling.tank_volume_m3), static_cast<double>(settling.capacity_kg),
         static_cast<double>(settling.least_acceleration_m_s2));

  printf("%9s %12s %9s %14s %8s  %s\n", "liquid kg", "accel m/s^2", "first Hz", "slosh mass kg", "wave mm", "status");
  const float shares[] = {0.97F, 0.9F, 0.7F, 0.5F, 0.3F, 0.1F, 0.03F};
  Mission mission;
  for (unsigned i = 1; i < sizeof shares / sizeof shares[0]; ++i) {
    if (!mission.burn_and_coast(shares[i - 1] * settling.capacity_kg, shares[i] * settling.capacity_kg)) return 1;
  }
  printf("At 0 Hz the first mode is a free mass: in coast the bubble can roll around the top dome.\n");
  return 0;
}
