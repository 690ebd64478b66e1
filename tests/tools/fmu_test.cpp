// Unpacks the hydrazine FMU and drives it as an importer would, by the names in its description.

#include <dlfcn.h>

#include "../../tools/fmu/fmi2.hpp"
#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

using namespace microslosh;
using namespace microslosh::testing;
using fmi2::Outcome;

TEST_SUITE_BEGIN("fmu");

namespace {

class Fmu {
 public:
  Fmu() {
    REQUIRE(scratch_.run("'" MICROSLOSH_CMAKE "' -E tar xf '" MICROSLOSH_FMU "'").status == 0);
    description_ = contents(scratch_ / "modelDescription.xml");
    library_ = dlopen((scratch_ / "binaries/linux64/hydrazine.so").c_str(), RTLD_NOW | RTLD_LOCAL);
    REQUIRE(library_ != nullptr);
  }
  Fmu(const Fmu&) = delete;
  Fmu& operator=(const Fmu&) = delete;
  ~Fmu() { dlclose(library_); }

  [[nodiscard]] const Scratch& folder() const { return scratch_; }

  template <class Result = Outcome, class... Arguments>
  Result call(const std::string& name, Arguments... arguments) const {
    void* const function = dlsym(library_, ("fmi2" + name).c_str());
    REQUIRE(function != nullptr);
    return reinterpret_cast<Result (*)(Arguments...)>(function)(arguments...);
  }

  [[nodiscard]] std::string attribute(const std::string& before) const {
    const std::size_t start = description_.find(before + "=\"") + before.size() + 2;
    return description_.substr(start, description_.find('"', start) - start);
  }

  [[nodiscard]] void* instantiate(const std::string& guid) const {
    const fmi2::Callbacks none{};
    return call<void*>("Instantiate", "tank", fmi2::Kind::co_simulation, guid.c_str(), "", &none, 0, 0);
  }

  [[nodiscard]] void* start(double liquid_mass_kg) const {
    void* const instance = instantiate(attribute("guid"));
    CHECK(call("SetupExperiment", instance, 0, 0.0, 0.0, 0, 0.0) == Outcome::ok);
    CHECK(call("EnterInitializationMode", instance) == Outcome::ok);
    CHECK(set(instance, "liquid_mass", liquid_mass_kg) == Outcome::ok);
    CHECK(set(instance, "axial_acceleration", 0.1) == Outcome::ok);
    CHECK(call("ExitInitializationMode", instance) == Outcome::ok);
    return instance;
  }

  Outcome set(void* instance, const std::string& name, double value) const {
    const unsigned at = reference(name);
    return call("SetReal", instance, &at, std::size_t{1}, &value);
  }

  double get(void* instance, const std::string& name) const {
    const unsigned at = reference(name);
    double value = 0;
    CHECK(call("GetReal", instance, &at, std::size_t{1}, &value) == Outcome::ok);
    return value;
  }

  Outcome step(void* instance, double step_s) const { return call("DoStep", instance, 0.0, step_s, 1); }

 private:
  [[nodiscard]] unsigned reference(const std::string& name) const {
    return static_cast<unsigned>(std::stoul(attribute("name=\"" + name + "\" valueReference")));
  }

  Scratch scratch_;
  std::string description_;
  void* library_ = nullptr;
};

}  // namespace

TEST_CASE("two instances each follow the runtime") {
  const Fmu fmu;
  const std::vector<double> masses{40, 90};
  const std::vector<void*> instances{fmu.start(masses[0]), fmu.start(masses[1])};
  for (void* const instance : instances) fmu.set(instance, "acceleration_x", 1e-3);
  for (int i = 0; i < 20; ++i) {
    for (void* const instance : instances) CHECK(fmu.step(instance, 0.5) == Outcome::ok);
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
  CHECK(fmu.call("GetFMUstate", instance, &saved) == Outcome::ok);

  CHECK(fmu.set(instance, "force_x", 1) == Outcome::error);
  CHECK(fmu.set(instance, "contact_angle", 3) == Outcome::error);
  CHECK(fmu.step(instance, -1) == Outcome::error);
  fmu.set(instance, "liquid_mass", std::nan(""));
  CHECK(fmu.step(instance, 1) == Outcome::error);
  CHECK(fmu.get(instance, "slosh_1_y") == displacement);
  fmu.set(instance, "liquid_mass", 500);
  CHECK(fmu.step(instance, 1) == Outcome::warning);
  const unsigned status_reference = 0;
  int status = 0;
  fmu.call("GetInteger", instance, &status_reference, std::size_t{1}, &status);
  CHECK(status == static_cast<int>(Status::fill_high));

  CHECK(fmu.call("SetFMUstate", instance, saved) == Outcome::ok);
  CHECK(fmu.get(instance, "slosh_1_y") == displacement);
  fmu.call("FreeFMUstate", instance, &saved);
  fmu.call("Reset", instance);
  CHECK(fmu.get(instance, "slosh_1_y") == 0);
  fmu.call<void>("FreeInstance", instance);
}

TEST_CASE("its sources build alone, export all 34 functions, and allocate only for an instance or a saved state") {
  const Fmu fmu;
  const Finished built = fmu.folder().run(R"(cd sources &&
      ')" MICROSLOSH_CXX R"(' -std=c++11 -O2 -fno-exceptions -ffunction-sections -I . -c fmu.cpp &&
      nm -g --defined-only fmu.o | grep -c ' T hydrazine_fmi2' &&
      objdump -r fmu.o | awk '/^RELOCATION/ { section = $4 } /alloc|_Zn[wa]/ { print section }' | sort -u)");
  CHECK(built.out == "34\n[.text.hydrazine_fmi2GetFMUstate]:\n[.text.hydrazine_fmi2Instantiate]:\n");
}
