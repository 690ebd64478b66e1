// A launcher's LOX tank through cut-off, half an hour of coast and a relight, with 1 cm of slosh at cut-off.
// The wave keeps its speed and loses its spring, so it soon leaves linear theory. This shows what to do then.

#include <math.h>
#include <stdio.h>

#include <microslosh/microslosh.hpp>

#include "wetting.hpp"

namespace {

constexpr float liquid_mass_kg = 1e6F;
constexpr float time_step_s = 0.05F;
constexpr float full_thrust_m_s2 = 40.0F;

using State = microslosh::StateFor<decltype(microslosh::tables::wetting)>;

struct Phase {
  float largest_shift_m;
  float largest_side_load;  // over the liquid's weight at full thrust
  bool left_linear_theory;
};

Phase fly(float g, float duration_s, bool caps_wave, State& state) {
  microslosh::Tank<float> tank(4.5F, 1141.2F, 0.01317F, 1.947e-4F, 2.0F);
  tank.damping_floor = 0.01F;  // from the baffles' test data
  const auto model = microslosh::slosh_model(microslosh::tables::wetting, tank, liquid_mass_kg, g);
  const microslosh::Motion<float> thrust({0.0F, 0.0F, g}, {0.0F, 0.0F, 0.0F});
  Phase phase = {0.0F, 0.0F, false};
  for (long i = 0; i <= lroundf(duration_s / time_step_s); ++i) {
    // A first step of zero lets the thrust jump.
    const auto loads =
        microslosh::step(model, microslosh::Mounting<float>(), thrust, i == 0 ? 0.0F : time_step_s, state);
    // The status clears when the wave swings back, but the state is no longer the liquid's: so remember it.
    if ((loads.limits & limit_bit(microslosh::Status::amplitude_high)) != 0U) phase.left_linear_theory = true;
    if (caps_wave) microslosh::cap_wave(model, state);
    phase.largest_shift_m = fmaxf(phase.largest_shift_m, fabsf(loads.centre_of_mass_shift_m.x));
    phase.largest_side_load =
        fmaxf(phase.largest_side_load, fabsf(loads.force_n.x) / (liquid_mass_kg * full_thrust_m_s2));
  }
  return phase;
}

/// Returns whether the wave left linear theory in coast.
bool cut_off_and_relight(const char* name, bool caps_wave) {
  State state;
  state.lateral_x[0].rate_m_s = 0.01F * 0.43F * 4.0F;  // q' = displacement a omega, as the wave passes through rest
  const Phase coast = fly(0.0F, 1800.0F, caps_wave, state);
  const Phase relight = fly(full_thrust_m_s2, 10.0F, caps_wave, state);
  printf("%-16s %14.2f %23.3f  %s\n", name, static_cast<double>(coast.largest_shift_m),
         static_cast<double>(relight.largest_side_load), coast.left_linear_theory ? "settle it before relight" : "");
  return coast.left_linear_theory;
}

}  // namespace

int main() {
  printf("%-16s %14s %23s\n", "", "coast shift m", "relight side load / Mg");
  const bool is_flagged = cut_off_and_relight("left to grow", false);
  return is_flagged && cut_off_and_relight("with cap_wave", true) ? 0 : 1;
}
