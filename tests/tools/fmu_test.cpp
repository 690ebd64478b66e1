#include "support/fmu.hpp"

#include <Eigen/Core>
#include <array>
#include <utility>

#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("fmu");

namespace {

/// The planar vehicle of tools/examples/attitude_loop.cpp, free of control, with 60 kg of liquid under 0.5 m/s^2.
struct Vehicle {
  /// The specific force at the tank's origin and the angular acceleration, from the liquid's loads about that origin.
  [[nodiscard]] Motion<double> motion(double force, double torque) const {
    const double arm = model.fixed.height_m;
    const double mass = 120 + model.fixed.mass_kg;
    const double moment = 120 * 0.8 + model.fixed.mass_kg * arm;
    const double inertia = 15 + 120 * 0.8 * 0.8 + model.fixed.inertia_kg_m2 + model.fixed.mass_kg * arm * arm;
    const double determinant = mass * inertia - moment * moment;
    return {{(inertia * force - moment * torque) / determinant, 0, 0.5},
            {0, (mass * torque - moment * force) / determinant, 0}};
  }

  ModelFor<decltype(tables::hydrazine), double> model =
      slosh_model(tables::hydrazine, tank_of<double>(tables::hydrazine), 60, 0.5);
};

/// The first mode's RMS about the time 610 s, over that about 10 s. `advance` takes a step and gives its displacement.
template <class Advance>
double decay_over_600_s(double step_s, const Advance& advance) {
  double early = 0;
  double late = 0;
  for (int i = 0; i * step_s < 620; ++i) {
    const double time_s = i * step_s;
    const double square = std::pow(advance() * std::sin(M_PI * time_s / 20), 2);
    if (time_s < 20) early += square;
    if (time_s >= 600) late += square;
  }
  return std::sqrt(late / early);
}

/// Vehicle and slosh in one semi-implicit Euler step, which has no delay.
double exact_decay() {
  const Vehicle vehicle;
  StateFor<decltype(tables::hydrazine), double> state;
  state.lateral_x[0].position_m = 1e-3;
  return decay_over_600_s(0.002, [&] {
    const SplitLoads<double> split = split_loads(vehicle.model, {}, state);
    const auto modal = modal_accelerations(vehicle.model, {}, vehicle.motion(split.rest[0], split.rest[4]), state);
    for (unsigned n = 0; n < 2; ++n) {
      state.lateral_x[n].rate_m_s += 0.002 * modal.lateral_x[n];
      state.lateral_x[n].position_m += 0.002 * state.lateral_x[n].rate_m_s;
    }
    return state.lateral_x[0].position_m;
  });
}

/// In parallel exchange the FMU steps with the vehicle's motion of the step before.
double coupled_decay(const Fmu& fmu, double step_s, bool is_parallel) {
  const Vehicle vehicle;
  void* const instance = fmu.start(60, is_parallel ? 1 : 0);
  fmu.set(instance, "axial_acceleration", 0.5);
  Motion<double> last({0.1, 0, 0.5}, {});  // the nudge
  bool has_started = false;
  const double decay = decay_over_600_s(step_s, [&] {
    const Motion<double> motion = vehicle.motion(fmu.get(instance, "held_force_x"), fmu.get(instance, "held_torque_y"));
    const Motion<double>& input = is_parallel || !has_started ? last : motion;
    fmu.set(instance, "acceleration_x", input.specific_force_m_s2.x);
    fmu.set(instance, "angular_acceleration_y", input.angular_acceleration_rad_s2.y);
    fmu.step(instance, step_s);
    last = motion;
    has_started = true;
    return fmu.get(instance, "slosh_1_x");
  });
  fmu.call<void>("FreeInstance", instance);
  return decay;
}

}  // namespace

TEST_CASE("two instances each follow the runtime") {
  const Fmu fmu;
  const std::vector<double> masses{40, 90};
  const std::vector<void*> instances{fmu.start(masses[0]), fmu.start(masses[1])};
  for (void* const instance : instances) fmu.set(instance, "acceleration_x", 1e-3);
  for (int i = 0; i < 20; ++i) {
    for (void* const instance : instances) CHECK(fmu.step(instance, 0.5) == fmi2OK);
  }
  for (std::size_t k = 0; k < 2; ++k) {
    const auto model = slosh_model(tables::hydrazine, tank_of<double>(tables::hydrazine), masses[k], 0.1);
    StateFor<decltype(tables::hydrazine), double> state;
    Loads<double, 2, 0> loads{};
    for (int i = 0; i < 1000; ++i) loads = step(model, {}, Motion<double>({1e-3, 0, 0.1}, {}), 0.01, state);
    const auto get = [&](const std::string& name) { return fmu.get(instances[k], name); };
    CHECK(relative_error(get("force_x"), loads.force_n.x) < 1e-4);
    CHECK(relative_error(get("torque_y"), loads.torque_n_m.y) < 1e-4);
    CHECK(relative_error(get("slosh_1_x"), loads.lateral_x_m[0]) < 1e-4);
    CHECK(relative_error(get("first_frequency"), model.lateral[0].frequency_hz) < 1e-12);
    CHECK(relative_error(get("rest_force_x") - get("fixed_mass") * 1e-3, get("force_x")) < 1e-12);
    fmu.call<void>("FreeInstance", instances[k]);
  }
}

TEST_CASE("limits warn, bad input is refused, and a saved state comes back") {
  const Fmu fmu;
  CHECK(fmu.instantiate("{another}") == nullptr);
  void* const instance = fmu.start(60);
  fmu.set(instance, "acceleration_y", 1e-3);
  fmu.step(instance, 1);
  const double displacement = fmu.get(instance, "slosh_1_y");
  void* saved = nullptr;
  CHECK(fmu.call("GetFMUstate", instance, &saved) == fmi2OK);

  CHECK(fmu.set(instance, "force_x", 1) == fmi2Error);
  CHECK(fmu.set(instance, "contact_angle", 3) == fmi2Error);
  CHECK(fmu.step(instance, -1) == fmi2Error);
  fmu.set(instance, "liquid_mass", std::nan(""));
  CHECK(fmu.step(instance, 1) == fmi2Error);
  CHECK(fmu.get(instance, "slosh_1_y") == displacement);
  fmu.set(instance, "liquid_mass", 500);
  CHECK(fmu.step(instance, 1) == fmi2Warning);
  const unsigned status_reference = 0;
  int status = 0;
  fmu.call("GetInteger", instance, &status_reference, std::size_t{1}, &status);
  CHECK(status == static_cast<int>(Status::fill_high));

  CHECK(fmu.call("SetFMUstate", instance, saved) == fmi2OK);
  CHECK(fmu.get(instance, "slosh_1_y") == displacement);
  fmu.call("FreeFMUstate", instance, &saved);
  fmu.call("Reset", instance);
  CHECK(fmu.get(instance, "slosh_1_y") == 0);
  fmu.call<void>("FreeInstance", instance);
}

TEST_CASE("a vehicle that holds the predicted loads keeps the liquid's damping") {
  const Fmu fmu;
  const double exact = exact_decay();
  CHECK(exact < 0.04);
  for (const double step_s : {0.01, 0.02, 0.05}) {
    for (const bool is_parallel : {false, true}) {
      CHECK(relative_error(coupled_decay(fmu, step_s, is_parallel), exact) < (step_s < 0.03 ? 0.01 : 0.1));
    }
  }
}

TEST_CASE("Model Exchange, under the importer's own Runge-Kutta steps, closes the loop with no delay") {
  const Fmu fmu;
  const Vehicle vehicle;
  void* const instance = fmu.start(60, 0, fmi2ModelExchange, {{"modal_position_1_x", 1e-3}});
  fmu.set(instance, "axial_acceleration", 0.5);
  using States = Eigen::Matrix<double, 8, 1>;
  const auto rates = [&](const States& at) {
    States found;
    fmu.call("SetContinuousStates", instance, at.data(), std::size_t{8});
    const Motion<double> motion = vehicle.motion(fmu.get(instance, "rest_force_x"), fmu.get(instance, "rest_torque_y"));
    fmu.set(instance, "acceleration_x", motion.specific_force_m_s2.x);
    fmu.set(instance, "angular_acceleration_y", motion.angular_acceleration_rad_s2.y);
    fmu.call("GetDerivatives", instance, found.data(), std::size_t{8});
    return found;
  };
  States states;
  CHECK(fmu.call("GetContinuousStates", instance, states.data(), std::size_t{8}) == fmi2OK);
  constexpr double step_s = 0.05;
  const double decay = decay_over_600_s(step_s, [&] {
    const States first = rates(states);
    const States second = rates(states + step_s / 2 * first);
    const States third = rates(states + step_s / 2 * second);
    states += step_s / 6 * (first + 2 * second + 2 * third + rates(states + step_s * third));
    return states(0);
  });
  CHECK(relative_error(decay, exact_decay()) < 0.01);
  CHECK(fmu.step(instance, 1) == fmi2Error);
  fmu.call<void>("FreeInstance", instance);
}

TEST_CASE("uneven steps keep the damping if the next is announced, and warn if it is not") {
  const Fmu fmu;
  const Vehicle vehicle;
  for (const bool announces : {true, false}) {
    void* const instance = fmu.start(60, 0, fmi2CoSimulation, {{"modal_position_1_x", 1e-3}});
    fmu.set(instance, "axial_acceleration", 0.5);
    const double decay = decay_over_600_s(0.05, [&] {
      for (const double step_s : {0.01, 0.04}) {
        const Motion<double> motion =
            vehicle.motion(fmu.get(instance, "held_force_x"), fmu.get(instance, "held_torque_y"));
        fmu.set(instance, "acceleration_x", motion.specific_force_m_s2.x);
        fmu.set(instance, "angular_acceleration_y", motion.angular_acceleration_rad_s2.y);
        fmu.set(instance, "next_step", announces ? 0.05 - step_s : 0);
        fmu.step(instance, step_s);
      }
      return fmu.get(instance, "slosh_1_x");
    });
    CHECK((relative_error(decay, exact_decay()) < 0.02) == announces);
    CHECK((fmu.take_log().find("next_step") == std::string::npos) == announces);
    fmu.call<void>("FreeInstance", instance);
  }
}

TEST_CASE("in parallel exchange uneven steps need the two that follow, and warn without them") {
  const Fmu fmu;
  const Vehicle vehicle;
  constexpr std::array steps{0.005, 0.005, 0.05};
  for (const bool announces_both : {true, false}) {
    void* const instance = fmu.start(60, 1, fmi2CoSimulation, {{"modal_position_1_x", 1e-3}});
    fmu.set(instance, "axial_acceleration", 0.5);
    Motion<double> last;
    const double decay = decay_over_600_s(0.06, [&] {
      for (std::size_t k = 0; k < 3; ++k) {
        const Motion<double> input =
            std::exchange(last, vehicle.motion(fmu.get(instance, "held_force_x"), fmu.get(instance, "held_torque_y")));
        fmu.set(instance, "acceleration_x", input.specific_force_m_s2.x);
        fmu.set(instance, "angular_acceleration_y", input.angular_acceleration_rad_s2.y);
        fmu.set(instance, "next_step", steps.at((k + 1) % 3));
        fmu.set(instance, "step_after_next", announces_both ? steps.at((k + 2) % 3) : 0);
        fmu.step(instance, steps.at(k));
      }
      return fmu.get(instance, "slosh_1_x");
    });
    CHECK((relative_error(decay, exact_decay()) < 0.05) == announces_both);
    CHECK((fmu.take_log().find("step_after_next") == std::string::npos) == announces_both);
    fmu.call<void>("FreeInstance", instance);
  }
}

TEST_CASE("both kinds keep the force of a wave in a deep tank that drains") {
  const Fmu fmu;
  for (const fmi2Type kind : {fmi2CoSimulation, fmi2ModelExchange}) {
    void* const instance = fmu.start(120, 0, kind, {{"modal_position_1_x", 1e-3}, {"damping_multiplier", 0}});
    const double before = fmu.get(instance, "rest_force_x");
    const double period_s = 1 / fmu.get(instance, "first_frequency");
    kind == fmi2CoSimulation ? fmu.step(instance, 1e-9) : fmu.call("SetTime", instance, 1e-9);
    fmu.set(instance, "liquid_mass", 90);
    if (kind == fmi2CoSimulation) fmu.step(instance, period_s);
    CHECK(relative_error(fmu.get(instance, "rest_force_x"), before) < 0.01);
    CHECK(relative_error(fmu.get(instance, "modal_position_1_x"), 1e-3) < 0.01);
    fmu.call<void>("FreeInstance", instance);
  }
}

TEST_CASE("in Model Exchange the status changes only at an event, each change is one, and the stop time holds") {
  const Fmu fmu;
  void* const instance = fmu.start(60, 0, fmi2ModelExchange);
  fmu.call("EnterContinuousTimeMode", instance);
  int enters_event = 0;
  int terminates = 0;
  int status = 0;
  for (const double position_m : {0.1, 0.0, 0.1, 0.1, 0.0}) {
    const std::array<double, 8> states{position_m};
    fmu.call("SetContinuousStates", instance, states.data(), states.size());
    CHECK(fmu.integer(instance, "status") == status);
    fmu.call("CompletedIntegratorStep", instance, 1, &enters_event, &terminates);
    const int before = std::exchange(status, position_m > 0 ? static_cast<int>(Status::amplitude_high) : 0);
    CHECK((enters_event != 0) == (status != before));
    fmi2EventInfo event{};
    fmu.call("EnterEventMode", instance);
    fmu.call("NewDiscreteStates", instance, &event);
    fmu.call("EnterContinuousTimeMode", instance);
    CHECK(fmu.integer(instance, "status") == status);
  }
  CHECK(fmu.call("SetTime", instance, 100.5) == fmi2OK);
  CHECK(fmu.call("CompletedIntegratorStep", instance, 1, &enters_event, &terminates) == fmi2Error);
  fmu.call<void>("FreeInstance", instance);
}

TEST_CASE("it takes just the references that it declares, held_* has its dependencies, and logging can be off") {
  const Fmu fmu;
  const std::string description = contents(fmu.folder() / "modelDescription.xml");
  void* const instance = fmu.instantiate(fmu.attribute("guid"), fmi2CoSimulation, 0);
  for (unsigned reference = 0; reference < 700; ++reference) {
    const bool is_declared =
        description.find("valueReference=\"" + std::to_string(reference) + '"') != std::string::npos;
    double value = 0;
    CHECK((fmu.call("GetReal", instance, &reference, std::size_t{1}, &value) != fmi2Error) == is_declared);
    if (!is_declared) CHECK(fmu.call("SetReal", instance, &reference, std::size_t{1}, &value) == fmi2Error);
  }
  fmu.call("SetDebugLogging", instance, 1, std::size_t{0}, nullptr);
  fmu.call("SetDebugLogging", instance, 0, std::size_t{0}, nullptr);
  CHECK(fmu.step(instance, 1) == fmi2Error);
  CHECK(fmu.take_log().empty());
  fmu.call<void>("FreeInstance", instance);

  const auto dependencies_of = [&](const std::string& name) {
    int index = 0;
    for (std::size_t at = 0; at < description.find("name=\"" + name); at = description.find("<ScalarVariable", at + 1))
      ++index;
    return fmu.attribute("index=\"" + std::to_string(index - 1) + "\" dependencies");
  };
  CHECK(dependencies_of("held_torque_z") == dependencies_of("rest_torque_z"));
  CHECK(dependencies_of("held_force_x").size() > 4);
}

TEST_CASE("with bulk motion co-simulation flies a reversed thrust and a rate, and its split loads follow") {
  const Fmu fmu("flown");
  void* const instance = fmu.start(60, 0, fmi2CoSimulation, {{"starts_balanced", 1}, {"acceleration_x", 0.002}});
  CHECK(relative_error(fmu.get(instance, "force_x"), -60 * 0.002) < 1e-6);
  const double bottom_m = fmu.get(instance, "centre_of_mass_z");
  fmu.set(instance, "axial_acceleration", -0.1);
  fmu.set(instance, "angular_velocity_y", 0.05);
  CHECK(fmu.step(instance, 1) == fmi2Warning);
  check_mentions(fmu.take_log(), {"bulk_motion"});
  void* saved = nullptr;
  fmu.call("GetFMUstate", instance, &saved);
  for (int i = 0; i < 4; ++i) fmu.step(instance, 99);
  CHECK(fmu.integer(instance, "status") == static_cast<int>(Status::bulk_motion));
  CHECK(std::abs(fmu.get(instance, "centre_of_mass_z") - (0.75 - bottom_m)) < 0.003);

  fmu.call("SetFMUstate", instance, saved);
  fmu.step(instance, 1e-6);
  const double inertial = fmu.get(instance, "mass_matrix_1_3") * 0.002 - fmu.get(instance, "mass_matrix_3_3") * 0.1;
  CHECK(std::abs(fmu.get(instance, "rest_force_z") - inertial - fmu.get(instance, "force_z")) < 1e-4);
  fmu.call("FreeFMUstate", instance, &saved);
  fmu.call<void>("FreeInstance", instance);
}

TEST_CASE("a count that is echoed through the vehicle measures the rig's delay") {
  const Fmu fmu;
  for (const bool is_parallel : {false, true}) {
    void* const instance = fmu.start(60);
    double echo = 0;
    for (int i = 0; i < 5; ++i) {
      const double before = std::exchange(echo, fmu.get(instance, "exchange_count"));
      fmu.set(instance, "exchange_echo", is_parallel ? before : echo);
      fmu.step(instance, 0.1);
    }
    CHECK(fmu.get(instance, "measured_delay") == (is_parallel ? 1 : 0));
    CHECK((fmu.take_log().find("exchange_delay = 1") != std::string::npos) == is_parallel);
    fmu.call<void>("FreeInstance", instance);
  }
}

TEST_CASE("it takes a dispersion and a mass just below zero, and needs no glibc after 2.17") {
  const Fmu fmu;
  void* const instance = fmu.start(60, 0, fmi2CoSimulation, {{"frequency_factor_1", 1.2}, {"mass_factor_1", 0.9}});
  const auto nominal = slosh_model(tables::hydrazine, tank_of<double>(tables::hydrazine), 60, 0.1);
  CHECK(relative_error(fmu.get(instance, "first_frequency"), 1.2 * nominal.lateral[0].frequency_hz) < 1e-12);
  CHECK(relative_error(fmu.get(instance, "fixed_mass"), nominal.fixed.mass_kg + 0.1 * nominal.lateral[0].mass_kg) <
        1e-9);
  fmu.set(instance, "liquid_mass", -1e-15);
  CHECK(fmu.step(instance, 1) == fmi2Warning);
  fmu.call<void>("FreeInstance", instance);
  const Finished newest = fmu.folder().run(
      "objdump -T binaries/linux64/hydrazine.so | grep -o 'GLIBC_2\\.[0-9]*' | cut -d . -f 2 | sort -n | tail -n 1");
  CHECK(std::stoi(newest.out) <= 17);
}

TEST_CASE("each new limit is logged once, by category, and a step past the stop time is an error") {
  const Fmu fmu;
  void* const instance = fmu.start(60);
  fmu.set(instance, "axial_acceleration", 9.81);
  CHECK(fmu.step(instance, 1) == fmi2Warning);
  check_mentions(fmu.take_log(), {"logStatusWarning", "bond_high"});
  fmu.step(instance, 1);
  CHECK(fmu.take_log().empty());
  fmu.set(instance, "acceleration_x", 0.5);
  CHECK(fmu.step(instance, 3) == fmi2Warning);
  check_mentions(fmu.take_log(), {"amplitude_high"});

  const char* const errors = "logStatusError";
  CHECK(fmu.call("SetDebugLogging", instance, 1, std::size_t{1}, &errors) == fmi2OK);
  fmu.set(instance, "liquid_mass", 500);
  CHECK(fmu.step(instance, 1) == fmi2Warning);
  CHECK(fmu.take_log().empty());
  CHECK(fmu.step(instance, 101) == fmi2Error);
  check_mentions(fmu.take_log(), {errors, "stop time"});
  check_mentions(contents(fmu.folder() / "modelDescription.xml"), {R"(min="20" max="120")", "C++11"});
  fmu.call<void>("FreeInstance", instance);
}

TEST_CASE("an importer's own header decides the names of the functions") {
  const Fmu fmu;
  fmu.folder().write("fmi2Functions.h", "#include \"sources/fmi2.hpp\"\n#define fmi2DoStep importers_DoStep\n");
  const Finished built =
      fmu.folder().run("\"$CXX\" -I . -c sources/fmu.cpp && nm -g --defined-only fmu.o | grep -o '[a-z0-9_]*DoStep$'");
  CHECK(built.out == "importers_DoStep\n");
}

TEST_CASE("its sources build alone, export all 44 functions, and allocate only for an instance or a saved state") {
  const Fmu fmu;
  const Finished built = fmu.folder().run(R"(cd sources &&
      "$CXX" -std=c++11 -O2 -fno-exceptions -ffunction-sections -c fmu.cpp &&
      nm -g --defined-only fmu.o | grep -c ' T hydrazine_fmi2' &&
      objdump -r fmu.o | awk '/^RELOCATION/ { section = $4 } /alloc|_Zn[wa]/ { print section }' | sort -u)");
  CHECK(built.out == "44\n[.text.hydrazine_fmi2GetFMUstate]:\n[.text.hydrazine_fmi2Instantiate]:\n");
}
