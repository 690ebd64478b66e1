// The entry points of an FMI 2.0 FMU for co-simulation and Model Exchange, in C++11.
// Only fmi2Instantiate and fmi2GetFMUstate allocate.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmu_table.hpp"
#include "slave.hpp"

// Built from its sources, an FMU offers its name as a prefix, so that several link into one program. The importer's
// header decides whether to take it, and what is exported.
#ifndef FMI2_OVERRIDE_FUNCTION_PREFIX
#define FMI2_FUNCTION_PREFIX MICROSLOSH_FMU_PREFIX
#endif
#ifdef __has_include
#if __has_include("fmi2Functions.h")
#define MICROSLOSH_FMU_HAS_STANDARD_HEADER
#endif
#endif

#ifdef MICROSLOSH_FMU_HAS_STANDARD_HEADER
#include "fmi2Functions.h"
#define FMI_FUNCTION(type, function) extern "C" type function
#else
#include "fmi2.hpp"
#define FMI_JOINED(prefix, function) prefix##function
#define FMI_PREFIXED(prefix, function) FMI_JOINED(prefix, function)
#if defined(FMI2_FUNCTION_PREFIX)
#define FMI_FUNCTION(type, function) extern "C" type FMI_PREFIXED(FMI2_FUNCTION_PREFIX, function)
#elif defined(_WIN32) || defined(__CYGWIN__)
#define FMI_FUNCTION(type, function) extern "C" __declspec(dllexport) type function
#else
#define FMI_FUNCTION(type, function) extern "C" __attribute__((visibility("default"))) type function
#endif
#endif

namespace {

using microslosh::Status;
namespace fmu = microslosh::fmu;

constexpr const auto& table = MICROSLOSH_FMU_TABLE;
using Slave = fmu::Slave<microslosh::detail::Plain<decltype(table)>::Type>;

constexpr const char* warning_category = "logStatusWarning";
constexpr const char* error_category = "logStatusError";

const char* meaning_of(Status limit) {
  switch (limit) {
    case Status::amplitude_high:
      return "the wave or the ripple is past linear theory, so no later load is to be trusted: ";
    case Status::near_ring:
      return "a ring is near the surface or the wave, so the model is an estimate: ";
    case Status::bulk_motion:
      return "the liquid moves as a whole, so the loads are estimates, and a closed loop needs mass_matrix_*: ";
    default:
      return "outside the table, so the nearest covered point is used: ";
  }
}

struct Instance {
  Slave slave;
  void (*logger)(void*, const char*, fmi2Status, const char*, const char*, ...);
  void* importer;
  bool logs_warnings;
  bool logs_errors;
  bool exchanges_model;
  char name[256];

  /// Some importers print the format as it is, so it is the whole text. No part of it holds a % or a #.
  fmi2Status report(fmi2Status outcome, const char* message, const char* detail = "") const {
    if (logger != nullptr && (outcome == fmi2Error ? logs_errors : logs_warnings)) {
      char text[200] = {};
      static_cast<void>(snprintf(text, sizeof text, "%s%s", message, detail));
      logger(importer, name, outcome, outcome == fmi2Error ? error_category : warning_category, text);
    }
    return outcome;
  }

  /// Each limit is a warning when it is met. A wave may pass its limits twice a period, so those are given once.
  fmi2Status judge(Status status) {
    if (!is_usable(status)) return report(fmi2Error, "the inputs, parameters or step are refused: ", name_of(status));
    fmi2Status outcome = fmi2OK;
    // Bulk motion does not use the linear model, so that model's limits are then no cause for a warning.
    const uint32_t met = slave.status == Status::bulk_motion ? limit_bit(Status::bulk_motion) : slave.limits;
    for (uint32_t fresh = met & ~slave.reported_limits; fresh != 0; fresh &= fresh - 1) {
      const Status limit = microslosh::first_limit(fresh);
      outcome = report(fmi2Warning, meaning_of(limit), name_of(limit));
    }
    const uint32_t of_waves = limit_bit(Status::amplitude_high) | limit_bit(Status::near_ring);
    slave.reported_limits = met | (slave.reported_limits & of_waves);
    return outcome;
  }

  /// During initialisation, and in Model Exchange, the outputs follow the inputs at once. An integrator's trial
  /// states get no warnings.
  fmi2Status refresh() {
    if (slave.is_stepping && !exchanges_model) return fmi2OK;
    const Status status = slave.evaluate(table, slave.is_stepping);
    if (!slave.is_integrating) {
      slave.event_status = slave.status;
      slave.event_limits = slave.limits;
    }
    return slave.is_stepping && is_usable(status) ? fmi2OK : judge(status);
  }

  /// In Model Exchange: the inputs as they stand are those of the start.
  void begin_to_move() {
    if (slave.has_moved || !slave.is_stepping) return;
    refresh();
    slave.has_moved = true;
  }

  /// held_* is right only for the step and the delay that it was predicted for. Each is a warning once.
  fmi2Status check_exchange(double time_s, double step_s) {
    double* const reals = slave.reals;
    fmi2Status outcome = fmi2OK;
    const bool is_last = time_s + 1.001 * step_s > slave.stop_s;
    const bool is_foreseen = slave.steps.is_foreseen(step_s, fmu::Forecast(reals, step_s), reals[fmu::exchange_delay]);
    if (!is_foreseen && !is_last && slave.is_held_read && !slave.has_warned_of_step) {
      outcome = report(fmi2Warning,
                       "the steps are not those that held_* was predicted for, which can make a closed loop grow: "
                       "keep the step, or set next_step and, if the inputs lag, step_after_next");
      slave.has_warned_of_step = true;
    }
    if (reals[fmu::exchange_echo] > 0)
      reals[fmu::measured_delay] = reals[fmu::exchange_count] - reals[fmu::exchange_echo];
    // The first steps may echo the start value more than once.
    if (reals[fmu::exchange_echo] > 1 && fabs(reals[fmu::measured_delay] - reals[fmu::exchange_delay]) > 0.25 &&
        !slave.has_warned_of_delay) {
      char delay[32] = {};
      static_cast<void>(snprintf(delay, sizeof delay, "%g", reals[fmu::measured_delay]));
      outcome = report(fmi2Warning, "by exchange_echo, this rig needs exchange_delay = ", delay);
      slave.has_warned_of_delay = true;
    }
    reals[fmu::exchange_count] += 1;
    return outcome;
  }
};

/// A copy on the C heap, so that the FMU needs no C++ library.
template <class Plain>
void* duplicate(const Plain& value) {
  void* const memory = malloc(sizeof value);
  return memory == nullptr ? nullptr : memcpy(memory, &value, sizeof value);
}

template <class Action>
fmi2Status with(void* handle, Action action) {
  return handle == nullptr ? fmi2Error : action(*static_cast<Instance*>(handle));
}

fmi2Status refuse(void* handle, const char* message) {
  return with(handle, [message](const Instance& instance) { return instance.report(fmi2Error, message); });
}

fmi2Status no_such_variables(void* handle, size_t count) {
  return count == 0 ? fmi2OK : refuse(handle, "there is no such variable, or it cannot be set now");
}

template <class Action>
fmi2Status for_each_state(void* handle, fmu::Reference first, size_t count, Action action) {
  if (count != Slave::states) return refuse(handle, "that is not the number of states");
  return with(handle, [=](Instance& instance) {
    for (unsigned i = 0; i < count; ++i) action(i, instance.slave.reals[Slave::state_reference(first, i)]);
    return fmi2OK;
  });
}

fmi2Status unsupported(void* handle) { return refuse(handle, "the model description does not offer this function"); }

}  // namespace

FMI_FUNCTION(const char*, fmi2GetTypesPlatform)() { return "default"; }
FMI_FUNCTION(const char*, fmi2GetVersion)() { return "2.0"; }

FMI_FUNCTION(void*, fmi2Instantiate)
(const char* name, fmi2Type kind, const char* guid, const char* /*resources*/, const fmi2CallbackFunctions* callbacks,
 int /*visible*/, int logging) {
  Instance instance = {Slave(table, kind == fmi2CoSimulation),
                       callbacks != nullptr ? callbacks->logger : nullptr,
                       callbacks != nullptr ? callbacks->componentEnvironment : nullptr,
                       logging != 0,
                       logging != 0,
                       kind == fmi2ModelExchange,
                       {}};
  if (name != nullptr) strncpy(instance.name, name, sizeof instance.name - 1);
  if (guid == nullptr || strcmp(guid, fmu::Guid(table.header).text) != 0) {
    instance.report(fmi2Error, "the GUID of this FMU is ", fmu::Guid(table.header).text);
    return nullptr;
  }
  return duplicate(instance);
}

FMI_FUNCTION(void, fmi2FreeInstance)(void* handle) { free(handle); }

FMI_FUNCTION(fmi2Status, fmi2SetDebugLogging)
(void* handle, int logging, size_t count, const char* const* categories) {
  return with(handle, [=](Instance& instance) {
    bool names_warnings = count == 0;
    bool names_errors = count == 0;
    for (size_t i = 0; i < count; ++i) {
      const bool is_warning = strcmp(categories[i], warning_category) == 0;
      if (!is_warning && strcmp(categories[i], error_category) != 0)
        return instance.report(fmi2Error, "the model description lists no such log category");
      (is_warning ? names_warnings : names_errors) = true;
    }
    // Switching on leaves only what is named, and switching off leaves the rest as it was.
    instance.logs_warnings = logging != 0 ? names_warnings : instance.logs_warnings && !names_warnings;
    instance.logs_errors = logging != 0 ? names_errors : instance.logs_errors && !names_errors;
    return fmi2OK;
  });
}

FMI_FUNCTION(fmi2Status, fmi2SetupExperiment)
(void* handle, int /*has_tolerance*/, double /*tolerance*/, double start_s, int has_stop, double stop_s) {
  return with(handle, [=](Instance& instance) {
    instance.slave.time_s = start_s;
    instance.slave.stop_s = has_stop != 0 ? stop_s : HUGE_VAL;
    return fmi2OK;
  });
}

FMI_FUNCTION(fmi2Status, fmi2EnterInitializationMode)(void* handle) { return handle == nullptr ? fmi2Error : fmi2OK; }
FMI_FUNCTION(fmi2Status, fmi2Terminate)(void* handle) { return handle == nullptr ? fmi2Error : fmi2OK; }

FMI_FUNCTION(fmi2Status, fmi2ExitInitializationMode)(void* handle) {
  return with(handle, [](Instance& instance) {
    const fmi2Status outcome = instance.refresh();
    instance.slave.is_stepping = outcome != fmi2Error;
    return outcome;
  });
}

FMI_FUNCTION(fmi2Status, fmi2Reset)(void* handle) {
  return with(handle, [](Instance& instance) {
    instance.slave = Slave(table, !instance.exchanges_model);
    return fmi2OK;
  });
}

FMI_FUNCTION(fmi2Status, fmi2DoStep)(void* handle, double time_s, double step_s, int /*is_final*/) {
  return with(handle, [=](Instance& instance) {
    if (instance.exchanges_model) return instance.report(fmi2Error, "this instance is for Model Exchange");
    if (!instance.slave.is_stepping) return instance.report(fmi2Error, "a step before the end of initialisation");
    // A time that is a sum of many steps has their rounding.
    if (time_s + step_s > instance.slave.stop_s + 1e-3 * step_s)
      return instance.report(fmi2Error, "a step past the stop time");
    const fmi2Status outcome = instance.judge(instance.slave.advance(table, step_s));
    if (outcome == fmi2Error) return outcome;
    instance.slave.time_s = time_s + step_s;
    return step_s > 0 && instance.check_exchange(time_s, step_s) == fmi2Warning ? fmi2Warning : outcome;
  });
}

FMI_FUNCTION(fmi2Status, fmi2GetReal)(void* handle, const unsigned* references, size_t count, double* values) {
  return with(handle, [=](Instance& instance) {
    bool needs_model = false;
    for (size_t i = 0; i < count; ++i) {
      const fmu::Role role = fmu::role_of(table, references[i]);
      if (role == fmu::Role::none) return no_such_variables(handle, 1);
      needs_model = needs_model || role == fmu::Role::output || role == fmu::Role::derivative;
      if (references[i] >= fmu::held_force && references[i] < fmu::held_torque + 3) instance.slave.is_held_read = true;
    }
    const fmi2Status outcome = needs_model ? instance.refresh() : fmi2OK;
    for (size_t i = 0; i < count; ++i) values[i] = instance.slave.reals[references[i]];
    return outcome;
  });
}

FMI_FUNCTION(fmi2Status, fmi2SetReal)(void* handle, const unsigned* references, size_t count, const double* values) {
  return with(handle, [=](Instance& instance) {
    for (size_t i = 0; i < count; ++i) {
      const fmu::Role role = fmu::role_of(table, references[i]);
      const bool is_start = (role == fmu::Role::parameter || role == fmu::Role::state) && !instance.slave.is_stepping;
      if (role != fmu::Role::input && !is_start && !(role == fmu::Role::state && instance.exchanges_model))
        return no_such_variables(handle, 1);
    }
    for (size_t i = 0; i < count; ++i) instance.slave.reals[references[i]] = values[i];
    return fmi2OK;
  });
}

FMI_FUNCTION(fmi2Status, fmi2GetInteger)(void* handle, const unsigned* references, size_t count, int* values) {
  return with(handle, [=](Instance& instance) {
    const fmi2Status outcome = instance.refresh();
    for (size_t i = 0; i < count; ++i) {
      if (references[i] > fmu::limits_reference) return no_such_variables(handle, 1);
      const Slave& slave = instance.slave;
      values[i] = references[i] == fmu::status_reference
                      ? static_cast<int>(instance.exchanges_model ? slave.event_status : slave.status)
                      : static_cast<int>(instance.exchanges_model ? slave.event_limits : slave.limits);
    }
    return outcome;
  });
}

FMI_FUNCTION(fmi2Status, fmi2GetFMUstate)(void* handle, void** saved) {
  return with(handle, [=](const Instance& instance) {
    *saved = *saved == nullptr ? duplicate(instance.slave) : memcpy(*saved, &instance.slave, sizeof instance.slave);
    return *saved == nullptr ? instance.report(fmi2Error, "out of memory") : fmi2OK;
  });
}

FMI_FUNCTION(fmi2Status, fmi2SetFMUstate)(void* handle, void* saved) {
  if (saved == nullptr) return refuse(handle, "there is no state to restore");
  return with(handle, [=](Instance& instance) {
    instance.slave = *static_cast<const Slave*>(saved);
    return fmi2OK;
  });
}

FMI_FUNCTION(fmi2Status, fmi2FreeFMUstate)(void* /*handle*/, void** saved) {
  if (saved == nullptr) return fmi2OK;
  free(*saved);
  *saved = nullptr;
  return fmi2OK;
}

FMI_FUNCTION(fmi2Status, fmi2GetRealStatus)(void* handle, fmi2StatusKind inquiry, double* value) {
  return with(handle, [=](const Instance& instance) {
    if (inquiry != fmi2LastSuccessfulTime) return fmi2Discard;
    *value = instance.slave.time_s;
    return fmi2OK;
  });
}

FMI_FUNCTION(fmi2Status, fmi2GetBooleanStatus)(void* /*handle*/, fmi2StatusKind inquiry, int* value) {
  if (inquiry != fmi2Terminated) return fmi2Discard;
  *value = 0;
  return fmi2OK;
}

// Model Exchange. Where the model jumps the derivatives do, and the states do not, so the only events are the
// steps at whose end the status or the limits have changed.

FMI_FUNCTION(fmi2Status, fmi2SetContinuousStates)(void* handle, const double* values, size_t count) {
  return for_each_state(handle, fmu::first_state, count, [=](size_t i, double& real) {
    if (real != values[i]) static_cast<Instance*>(handle)->begin_to_move();
    real = values[i];
  });
}

FMI_FUNCTION(fmi2Status, fmi2GetContinuousStates)(void* handle, double* values, size_t count) {
  return for_each_state(handle, fmu::first_state, count, [values](size_t i, double real) { values[i] = real; });
}

FMI_FUNCTION(fmi2Status, fmi2GetDerivatives)(void* handle, double* values, size_t count) {
  if (with(handle, [](Instance& instance) { return instance.refresh(); }) == fmi2Error) return fmi2Error;
  return for_each_state(handle, fmu::first_derivative, count, [values](size_t i, double real) { values[i] = real; });
}

FMI_FUNCTION(fmi2Status, fmi2GetNominalsOfContinuousStates)(void* handle, double* values, size_t count) {
  return for_each_state(handle, fmu::first_state, count,
                        [values](size_t i, double) { values[i] = fmu::nominal_state(table.header); });
}

FMI_FUNCTION(fmi2Status, fmi2CompletedIntegratorStep)
(void* handle, int /*is_final*/, int* enters_event, int* terminates) {
  return with(handle, [=](Instance& instance) {
    Slave& slave = instance.slave;
    *enters_event = 0;
    // An integrator may try times beyond the stop time, and interpolate back, so only a step that it keeps is refused.
    *terminates = slave.time_s > slave.stop_s + 1e-9 * (fabs(slave.stop_s) + 1) ? 1 : 0;
    if (*terminates != 0) return instance.report(fmi2Error, "a step past the stop time");
    const fmi2Status outcome = instance.judge(slave.evaluate(table, false));
    *enters_event = slave.limits != slave.event_limits || slave.status != slave.event_status ? 1 : 0;
    return outcome;
  });
}

FMI_FUNCTION(fmi2Status, fmi2NewDiscreteStates)(void* handle, fmi2EventInfo* event) {
  *event = fmi2EventInfo();
  return with(handle, [](Instance& instance) {
    const fmi2Status outcome = instance.refresh();
    return outcome == fmi2Error ? outcome : instance.judge(instance.slave.evaluate(table, false));
  });
}

FMI_FUNCTION(fmi2Status, fmi2SetTime)(void* handle, double time_s) {
  return with(handle, [=](Instance& instance) {
    if (time_s > instance.slave.time_s) instance.begin_to_move();
    instance.slave.time_s = time_s;
    return fmi2OK;
  });
}

FMI_FUNCTION(fmi2Status, fmi2EnterEventMode)(void* handle) {
  return with(handle, [](Instance& instance) {
    instance.slave.is_integrating = false;
    return fmi2OK;
  });
}

FMI_FUNCTION(fmi2Status, fmi2EnterContinuousTimeMode)(void* handle) {
  return with(handle, [](Instance& instance) {
    const fmi2Status outcome = instance.refresh();
    instance.slave.is_integrating = true;
    return outcome;
  });
}

FMI_FUNCTION(fmi2Status, fmi2GetEventIndicators)(void* h, double*, size_t n) { return no_such_variables(h, n); }

// The standard asks for the rest to be there. Steps are never pending, and there are no other types of variable.
FMI_FUNCTION(fmi2Status, fmi2GetStatus)(void*, fmi2StatusKind, fmi2Status*) { return fmi2Discard; }
FMI_FUNCTION(fmi2Status, fmi2GetIntegerStatus)(void*, fmi2StatusKind, int*) { return fmi2Discard; }
FMI_FUNCTION(fmi2Status, fmi2GetStringStatus)(void*, fmi2StatusKind, const char**) { return fmi2Discard; }
FMI_FUNCTION(fmi2Status, fmi2SetInteger)(void* h, const unsigned*, size_t n, const int*) {
  return no_such_variables(h, n);
}
FMI_FUNCTION(fmi2Status, fmi2GetBoolean)(void* h, const unsigned*, size_t n, int*) { return no_such_variables(h, n); }
FMI_FUNCTION(fmi2Status, fmi2SetBoolean)(void* h, const unsigned*, size_t n, const int*) {
  return no_such_variables(h, n);
}
FMI_FUNCTION(fmi2Status, fmi2GetString)(void* h, const unsigned*, size_t n, const char**) {
  return no_such_variables(h, n);
}
FMI_FUNCTION(fmi2Status, fmi2SetString)(void* h, const unsigned*, size_t n, const char* const*) {
  return no_such_variables(h, n);
}
FMI_FUNCTION(fmi2Status, fmi2CancelStep)(void* h) { return unsupported(h); }
FMI_FUNCTION(fmi2Status, fmi2SerializedFMUstateSize)(void* h, void*, size_t*) { return unsupported(h); }
FMI_FUNCTION(fmi2Status, fmi2SerializeFMUstate)(void* h, void*, char*, size_t) { return unsupported(h); }
FMI_FUNCTION(fmi2Status, fmi2DeSerializeFMUstate)(void* h, const char*, size_t, void**) { return unsupported(h); }
FMI_FUNCTION(fmi2Status, fmi2SetRealInputDerivatives)(void* h, const unsigned*, size_t, const int*, const double*) {
  return unsupported(h);
}
FMI_FUNCTION(fmi2Status, fmi2GetRealOutputDerivatives)(void* h, const unsigned*, size_t, const int*, double*) {
  return unsupported(h);
}
FMI_FUNCTION(fmi2Status, fmi2GetDirectionalDerivative)
(void* h, const unsigned*, size_t, const unsigned*, size_t, const double*, double*) { return unsupported(h); }
