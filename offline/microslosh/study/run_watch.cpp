#include "microslosh/study/run_watch.hpp"

#include <fmt/format.h>

#include <utility>

namespace microslosh::offline {

void RunWatch::add_limits(std::uint32_t limits, const MotionSample& at) {
  limits_since_row_ |= limits;
  // Bulk motion does not use the linear model, so that model's limits are then no cause for a warning.
  std::uint32_t left = (limits & limit_bit(Status::bulk_motion)) != 0 ? limit_bit(Status::bulk_motion) : limits;
  for (; left != 0; left &= left - 1) first_at_limit_.try_emplace(first_limit(left), at);
}

Status RunWatch::end_row(Status last) {
  const std::uint32_t met = std::exchange(limits_since_row_, 0);
  for (const Status above_all : {Status::bulk_motion, Status::amplitude_high}) {
    if ((met & limit_bit(above_all)) != 0) return above_all;
  }
  return last != Status::ok ? last : first_limit(met);
}

std::vector<std::string> RunWatch::warnings() const {
  std::vector<std::string> lines;
  for (const auto& [limit, at] : first_at_limit_) lines.push_back(warning_of(limit, at));
  if (ripple_growth_.factor() > 1.5) {
    lines.push_back(
        fmt::format("axial_ripple_m_s2 has a part at twice the first slosh frequency, which may grow a wave {:.2g} "
                    "times. The loads "
                    "leave that out: to see it, add the ripple to axial_acceleration_m_s2, which the model follows",
                    ripple_growth_.factor()));
  }
  return lines;
}

std::string RunWatch::warning_of(Status limit, const MotionSample& at) const {
  const std::string when =
      time_origin_s_ == 0 ? fmt::format("{:g}", at.time_s) : fmt::format("{:.3f}", time_origin_s_ + at.time_s);
  if (limit == Status::bulk_motion) {
    return fmt::format(
        "the liquid moves as a whole (bulk_motion), first by {} s, under {:.6g} m/s^2 along z. Those rows are "
        "estimates, and after them the wave's "
        "phase is not known",
        when, at.axial_acceleration_m_s2);
  }
  if (limit == Status::near_ring) {
    return fmt::format(
        "a ring is near the surface, or the wave reaches one (near_ring), first at {} s; the model and above all its "
        "damping are estimates there",
        when);
  }
  if (limit != Status::amplitude_high) {
    return fmt::format(
        "the motion leaves the table ({}), first at {} s, with {:.6g} m/s^2 and {:.6g} kg; the nearest covered point "
        "is used{}",
        name_of(limit), when, at.axial_acceleration_m_s2, at.liquid_mass_kg,
        limit != Status::bond_low ? ""
        : at.axial_acceleration_m_s2 < 0
            ? ". If the log's z points down, turn its sign with --column THEIRS=-axial_acceleration_m_s2"
            : ". The input is the specific force, which holds gravity: on the ground it is 9.81 m/s^2, so add that "
              "back if the log has it removed");
  }
  return fmt::format(
      "the amplitude leaves linear theory (amplitude_high), first at {} s, and no later load is to be trusted: the "
      "RMS "
      "wave height reaches {:.2g} of the radius or depth, where the limit is {:g}, or less under a lid{}",
      when, largest_wave_, amplitude_limit_,
      largest_ripple_ > 0
          ? fmt::format("; and a ripple of {:.3g} m/s^2 is too far from the model's thrust", largest_ripple_)
          : "");
}

}  // namespace microslosh::offline
