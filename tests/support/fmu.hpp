#pragma once

#include <dlfcn.h>

#include <map>
#include <utility>

#include "../../tools/fmu/fmi2.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

// Unpacks an FMU of the build and drives it as an importer would, by the names in its description.

namespace microslosh::testing {

// NOLINTNEXTLINE(cert-dcl50-cpp): the standard's signature
inline void keep_message(void* log, const char* /*name*/, fmi2Status /*status*/, const char* category, const char* text,
                         ...) {
  *static_cast<std::string*>(log) += std::string(category) + ": " + text + "\n";
}

class Fmu {
 public:
  explicit Fmu(const std::string& name = "hydrazine") {
    REQUIRE(scratch_.run(R"("$CMAKE" -E tar xf "$FMUS"/)" + name + ".fmu").status == 0);
    description_ = contents(scratch_ / "modelDescription.xml");
    library_ = dlopen((scratch_ / ("binaries/linux64/" + name + ".so")).c_str(), RTLD_NOW | RTLD_LOCAL);
    REQUIRE(library_ != nullptr);
  }
  Fmu(const Fmu&) = delete;
  Fmu& operator=(const Fmu&) = delete;
  ~Fmu() { dlclose(library_); }

  [[nodiscard]] std::string take_log() const { return std::exchange(log_, {}); }
  [[nodiscard]] const Scratch& folder() const { return scratch_; }

  template <class Result = fmi2Status, class... Arguments>
  Result call(const std::string& name, Arguments... arguments) const {
    void* const function = dlsym(library_, ("fmi2" + name).c_str());
    REQUIRE(function != nullptr);
    return reinterpret_cast<Result (*)(Arguments...)>(function)(arguments...);
  }

  [[nodiscard]] std::string attribute(const std::string& before) const {
    const std::size_t start = description_.find(before + "=\"") + before.size() + 2;
    return description_.substr(start, description_.find('"', start) - start);
  }

  [[nodiscard]] void* instantiate(const std::string& guid, fmi2Type kind = fmi2CoSimulation, int logs = 1) const {
    const fmi2CallbackFunctions callbacks{keep_message, nullptr, nullptr, nullptr, &log_};
    return call<void*>("Instantiate", "tank", kind, guid.c_str(), "", &callbacks, 0, logs);
  }

  [[nodiscard]] void* start(double liquid_mass_kg, double exchange_delay = 0, fmi2Type kind = fmi2CoSimulation,
                            const std::map<std::string, double>& more = {}) const {
    void* const instance = instantiate(attribute("guid"), kind);
    for (const auto& [name, value] : more) CHECK(set(instance, name, value) == fmi2OK);
    CHECK(call("SetupExperiment", instance, 0, 0.0, 0.0, 1, 100.0) == fmi2OK);
    CHECK(set(instance, "exchange_delay", exchange_delay) == fmi2OK);
    CHECK(call("EnterInitializationMode", instance) == fmi2OK);
    CHECK(set(instance, "liquid_mass", liquid_mass_kg) == fmi2OK);
    CHECK(set(instance, "axial_acceleration", 0.1) == fmi2OK);
    CHECK(call("ExitInitializationMode", instance) == fmi2OK);
    return instance;
  }

  fmi2Status set(void* instance, const std::string& name, double value) const {
    const unsigned at = reference(name);
    return call("SetReal", instance, &at, std::size_t{1}, &value);
  }

  double get(void* instance, const std::string& name) const {
    const unsigned at = reference(name);
    double value = 0;
    CHECK(call("GetReal", instance, &at, std::size_t{1}, &value) == fmi2OK);
    return value;
  }

  int integer(void* instance, const std::string& name) const {
    const unsigned at = reference(name);
    int value = 0;
    CHECK(call("GetInteger", instance, &at, std::size_t{1}, &value) == fmi2OK);
    return value;
  }

  fmi2Status step(void* instance, double step_s) const { return call("DoStep", instance, 0.0, step_s, 1); }

 private:
  [[nodiscard]] unsigned reference(const std::string& name) const {
    return static_cast<unsigned>(std::stoul(attribute("name=\"" + name + "\" valueReference")));
  }

  Scratch scratch_;
  std::string description_;
  void* library_ = nullptr;
  mutable std::string log_;
};

}  // namespace microslosh::testing
