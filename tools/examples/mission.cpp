// A small spacecraft with a domed tank flies a burn, cut-off, a coast with a flip, a settling burn and a relight, in
// closed loop with its liquid.
//   c++ -std=c++11 -O2 -I runtime/include -I generated tools/examples/mission.cpp -o mission
//   ./mission motion.csv    # also writes the motion, for microslosh simulate --tank-origin 0,0,-0.9

#include <math.h>
#include <stdio.h>

#include "capsule.hpp"
#include "vehicle.hpp"

namespace {

constexpr double pi = 3.14159265358979323846;
constexpr double time_step_s = 0.05;
constexpr double dry_mass_kg = 120;
constexpr double exhaust_m_s = 2200;
constexpr double loop_inertia_kg_m2 = 45;
constexpr double bandwidth_rad_s = 0.5;

struct Phase {
  const char* name;
  double duration_s;
  double thrust_n;
  double turn_rad;
};

const Phase phases[] = {{"burn", 200, 60, 0}, {"cut-off", 100, 0, 0},  {"flip", 60, 0, pi},
                        {"coast", 140, 0, 0}, {"settling", 300, 2, 0}, {"relight", 200, 60, 0}};

class Mission {
 public:
  explicit Mission(FILE* log) : log_(log) {
    craft_.tank = microslosh::tank_of<double>(microslosh::tables::capsule);
    craft_.mounting.origin_m.z = -0.9;
    craft_.liquid_mass_kg = 45;
    craft_.motion.specific_force_m_s2.z = phases[0].thrust_n / (dry_mass_kg + craft_.liquid_mass_kg);
    if (log_ != nullptr)
      fprintf(log_,
              "time_s,liquid_mass_kg,acceleration_x_m_s2,acceleration_z_m_s2,angular_velocity_y_rad_s,angular_"
              "acceleration_y_rad_s2\n");
  }

  /// Returns the status at the end of the phase.
  microslosh::Status fly(const Phase& phase) {
    const long steps = lround(phase.duration_s / time_step_s);
    long estimated = 0;
    double highest_m = 0;
    for (long i = 0; i < steps; ++i) {
      // A smooth turn, held by a PD loop. The nozzle points a milliradian off.
      const double share = static_cast<double>(i) / static_cast<double>(steps);
      const double wanted = heading_rad_ + phase.turn_rad * (share - sin(2 * pi * share) / (2 * pi));
      const double rate = craft_.motion.angular_velocity_rad_s.y;
      const double torque =
          loop_inertia_kg_m2 * bandwidth_rad_s * (bandwidth_rad_s * (wanted - pitch_rad_) - 1.4 * rate);
      craft_.apply({1e-3 * phase.thrust_n, 0, phase.thrust_n}, {0, torque, 0});
      if (i == 0) record();
      craft_.liquid_mass_kg -= phase.thrust_n / exhaust_m_s * time_step_s;
      craft_.advance(time_step_s);
      if (!microslosh::is_usable(craft_.loads.status)) break;
      pitch_rad_ += time_step_s * (rate + craft_.motion.angular_velocity_rad_s.y) / 2;
      time_s_ += time_step_s;
      if (i % 5 == 4) record();
      estimated += craft_.loads.status == microslosh::Status::bulk_motion ? 1 : 0;
      highest_m = fmax(highest_m, craft_.loads.centre_of_mass_m.z);
    }
    heading_rad_ += phase.turn_rad;
    printf("%-9s %7.0f %10.1f %11.3f %9.3f %12.0f  %s\n", phase.name, time_s_, craft_.liquid_mass_kg,
           craft_.loads.centre_of_mass_m.z, highest_m, static_cast<double>(estimated) * time_step_s,
           microslosh::name_of(craft_.loads.status));
    return craft_.loads.status;
  }

 private:
  void record() const {
    if (log_ == nullptr) return;
    const microslosh::Motion<double>& now = craft_.motion;
    fprintf(log_, "%.2f,%.6f,%.6g,%.6g,%.6g,%.6g\n", time_s_, craft_.liquid_mass_kg, now.specific_force_m_s2.x,
            now.specific_force_m_s2.z, now.angular_velocity_rad_s.y, now.angular_acceleration_rad_s2.y);
  }

  vehicle::Vehicle<decltype(microslosh::tables::capsule)> craft_ = {
      microslosh::tables::capsule, dry_mass_kg, {25, 25, 15}};
  FILE* log_;
  double time_s_ = 0;
  double pitch_rad_ = 0;
  double heading_rad_ = 0;
};

}  // namespace

int main(int count, char** arguments) {
  if (microslosh::check_crc(microslosh::tables::capsule) != microslosh::Status::ok) return 1;
  FILE* const log = count > 1 ? fopen(arguments[1], "w") : nullptr;
  if (count > 1 && log == nullptr) {
    perror(arguments[1]);
    return 1;
  }
  printf("%-9s %7s %10s %11s %9s %12s  %s\n", "phase", "ends s", "liquid kg", "centroid m", "highest", "estimated s",
         "status");
  Mission mission(log);
  microslosh::Status last = microslosh::Status::ok;
  for (const Phase& phase : phases) last = mission.fly(phase);
  return (log == nullptr || fclose(log) == 0) && last == microslosh::Status::ok ? 0 : 1;
}
