#ifndef MICROSLOSH_EXAMPLES_VEHICLE_HPP
#define MICROSLOSH_EXAMPLES_VEHICLE_HPP

// A rigid vehicle with one tank, in closed loop with the liquid. Its origin is at its dry centre of mass, and its axes
// are its principal ones.

#include <microslosh/microslosh.hpp>

namespace vehicle {

template <class AnyTable, class Real = double>
class Vehicle {
 public:
  typedef microslosh::Vector3<Real> Vector;

  Vehicle(const AnyTable& tank_table, Real mass_kg, const Vector& inertia_kg_m2)
      : table_(tank_table), dry_{mass_kg, mass_kg, mass_kg, inertia_kg_m2.x, inertia_kg_m2.y, inertia_kg_m2.z} {}

  /// Solves for the accelerations under outside loads, in body axes, and lets the motion jump to them.
  void apply(const Vector& force_n, const Vector& torque_n_m) {
    const Real outside[6] = {force_n.x, force_n.y, force_n.z, torque_n_m.x, torque_n_m.y, torque_n_m.z};
    for (int i = 0; i < 6; ++i) outside_[i] = outside[i];
    // The linear model follows the thrust, so a second round takes the model of the first one's answer.
    fly_for(0);
    for (int round = 0; round < 2; ++round) {
      solve();
      fly_for(0);
    }
    has_history_ = false;
  }

  /// The liquid flies with accelerations that are foreseen from the last step. Then they are solved for, and the rate
  /// takes the mean of both ends, so the step is of second order.
  void advance(Real time_step_s) {
    const microslosh::Motion<Real> start = motion;
    if (has_history_) {
      motion.specific_force_m_s2 = mix(2, start.specific_force_m_s2, -1, earlier_.specific_force_m_s2);
      motion.angular_acceleration_rad_s2 =
          mix(2, start.angular_acceleration_rad_s2, -1, earlier_.angular_acceleration_rad_s2);
    }
    const auto turn = [&] {
      const Vector gain = mix(1, start.angular_acceleration_rad_s2, 1, motion.angular_acceleration_rad_s2);
      motion.angular_velocity_rad_s = mix(1, start.angular_velocity_rad_s, time_step_s / 2, gain);
    };
    turn();
    fly_for(time_step_s);
    const microslosh::FlightLoads<Real> flown = loads;
    solve();
    turn();
    fly_for(0);
    loads.status = flown.status;
    loads.limits = flown.limits;
    earlier_ = start;
    has_history_ = true;
  }

  microslosh::Tank<Real> tank;
  microslosh::Mounting<Real> mounting;
  microslosh::FlightSettingsFor<AnyTable, Real> settings;
  Real liquid_mass_kg = 0;
  microslosh::Motion<Real> motion;
  microslosh::FlightFor<AnyTable, Real> flight;
  microslosh::FlightLoads<Real> loads = microslosh::FlightLoads<Real>();

 private:
  static Vector mix(Real a, const Vector& u, Real b, const Vector& v) {
    return {a * u.x + b * v.x, a * u.y + b * v.y, a * u.z + b * v.z};
  }

  void fly_for(Real time_step_s) {
    loads = microslosh::fly(table_, tank, liquid_mass_kg, mounting, motion, time_step_s, flight, settings);
  }

  /// (dry + the liquid's mass matrix) accelerations = outside loads + the liquid's rest - Euler's terms.
  void solve() {
    const Vector& rate = motion.angular_velocity_rad_s;
    microslosh::SplitLoads<Real> split = microslosh::split_flight(mounting, rate, flight);
    Real(&matrix)[6][6] = split.mass_matrix;
    Real(&side)[6] = split.rest;
    side[3] += (dry_[4] - dry_[5]) * rate.y * rate.z;
    side[4] += (dry_[5] - dry_[3]) * rate.z * rate.x;
    side[5] += (dry_[3] - dry_[4]) * rate.x * rate.y;
    for (int i = 0; i < 6; ++i) {
      matrix[i][i] += dry_[i];
      side[i] += outside_[i];
    }
    // The matrix is positive definite, so elimination needs no pivoting.
    for (int pivot = 0; pivot < 6; ++pivot) {
      for (int row = 0; row < 6; ++row) {
        const Real factor = row == pivot ? 0 : matrix[row][pivot] / matrix[pivot][pivot];
        for (int column = 0; column < 6; ++column) matrix[row][column] -= factor * matrix[pivot][column];
        side[row] -= factor * side[pivot];
      }
    }
    motion.specific_force_m_s2 = {side[0] / matrix[0][0], side[1] / matrix[1][1], side[2] / matrix[2][2]};
    motion.angular_acceleration_rad_s2 = {side[3] / matrix[3][3], side[4] / matrix[4][4], side[5] / matrix[5][5]};
  }

  const AnyTable& table_;
  Real dry_[6];
  Real outside_[6] = {};
  microslosh::Motion<Real> earlier_;
  bool has_history_ = false;
};

}  // namespace vehicle

#endif
