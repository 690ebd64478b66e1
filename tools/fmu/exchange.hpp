#ifndef MICROSLOSH_FMU_EXCHANGE_HPP
#define MICROSLOSH_FMU_EXCHANGE_HPP

#include <math.h>

#include "variables.hpp"

namespace microslosh {
namespace fmu {

/// The two steps of a co-simulation that follow the present one, as the rig has announced them.
struct Forecast {
  Forecast() = default;
  Forecast(const double* reals, double step_s)
      : next_s(step_s > 0 && reals[next_step] > 0 ? reals[next_step] : step_s),
        after_next_s(step_s > 0 && reals[step_after_next] > 0 ? reals[step_after_next] : next_s) {}

  /// A vehicle holds a load over its next step, which delays it by half a step, and that acts as negative damping.
  /// So it is given the load at the middle of the step in which its answer comes back, `delay` steps later.
  double lead_s(double delay) const {
    const double first = detail::smaller(delay, 1.0);
    return first * next_s + (delay - first) * after_next_s + ((1 - first) * next_s + first * after_next_s) / 2;
  }

  double next_s = 0;
  double after_next_s = 0;
};

/// Whether the steps come as held_* was predicted for.
class StepWatch {
 public:
  bool is_foreseen(double step_s, const Forecast& forecast, double delay) {
    const auto differ = [](double foreseen, double found) {
      return foreseen > 0 && fabs(found - foreseen) > 0.01 * found;
    };
    // Beyond a delay of one step, the lead takes all later steps to be as long as the last that is announced.
    const bool is_missed = differ(last_.next_s, step_s) || (delay > 0 && differ(last_.after_next_s, forecast.next_s)) ||
                           (delay > 1 && differ(last_.after_next_s, forecast.after_next_s));
    last_ = forecast;
    return !is_missed;
  }

 private:
  Forecast last_;
};

}  // namespace fmu
}  // namespace microslosh

#endif
