#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <string>
#include <vector>

#include "microslosh/detail/waves.hpp"
#include "microslosh/study/simulation.hpp"

namespace microslosh::offline {

/// How much a ripple of the thrust would have grown the first mode, had the model followed it. That is Mathieu's
/// equation to first order: the growth's exponent is the ripple's part at twice the mode's phase, less the damping.
class RippleGrowth {
 public:
  template <class Slosh>
  void add(const Slosh& mode, double ripple_m_s2, double time_step_s) {
    const double omega = mode.angular_frequency_rad_s;
    if (omega <= 0) return;
    phase_ += omega * time_step_s;
    exponent_ += std::polar(1.0, 2 * phase_) * (ripple_m_s2 * time_step_s / (2 * omega * mode.pendulum_length_m));
    const double size = std::abs(exponent_);
    if (size > 0) exponent_ *= std::max(1 - mode.damping_ratio * omega * time_step_s / size, 0.0);
    most_ = std::max(most_, size);
  }

  [[nodiscard]] double factor() const { return std::exp(std::min(most_, 30.0)); }

 private:
  double phase_ = 0;
  std::complex<double> exponent_;
  double most_ = 0;
};

/// What a simulation meets on its way, for the status of its rows and for its warnings.
class RunWatch {
 public:
  RunWatch(double time_origin_s, double amplitude_limit)
      : time_origin_s_(time_origin_s), amplitude_limit_(amplitude_limit) {}

  /// After each step.
  template <class AnyModel, class AnyLoads>
  void add(const AnyModel& model, const AnyLoads& loads, const MotionSample& at, double time_step_s) {
    add_limits(loads.limits, at);
    const double ripple_m_s2 = at.axial_ripple_m_s2;
    if (loads.status == Status::bulk_motion) return;
    if (detail::limits_of_thrust<double>(model, ripple_m_s2) != 0)
      largest_ripple_ = std::max(largest_ripple_, std::abs(ripple_m_s2));
    largest_wave_ = std::max<double>(largest_wave_, loads.wave_height_m / model.wave_scale_m);
    ripple_growth_.add(model.lateral[0], ripple_m_s2, time_step_s);
  }

  /// Of a row, from the last step's and from the limits since the row before.
  Status end_row(Status last);

  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  void add_limits(std::uint32_t limits, const MotionSample& at);
  [[nodiscard]] std::string warning_of(Status limit, const MotionSample& at) const;

  double time_origin_s_;
  double amplitude_limit_;
  std::map<Status, MotionSample> first_at_limit_;
  std::uint32_t limits_since_row_ = 0;
  double largest_wave_ = 0;
  double largest_ripple_ = 0;  // that was too far from the model
  RippleGrowth ripple_growth_;
};

}  // namespace microslosh::offline
