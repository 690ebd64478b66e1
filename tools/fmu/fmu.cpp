// The entry points of an FMI 2.0 co-simulation FMU. Only fmi2Instantiate and fmi2GetFMUstate allocate.

#include <stdlib.h>
#include <string.h>

#include "fmi2.hpp"
#include "fmu_table.hpp"
#include "slave.hpp"

// Built from its sources, an FMU prefixes its functions with its name, so that several link into one program.
#ifdef FMI2_OVERRIDE_FUNCTION_PREFIX
#define FMI_FUNCTION(type, function) extern "C" __attribute__((visibility("default"))) type function
#else
#define FMI_FUNCTION(type, function) extern "C" type MICROSLOSH_FMU_PREFIXED(function)
#endif

namespace {

using microslosh::Status;
using microslosh::fmi2::Callbacks;
using microslosh::fmi2::Inquiry;
using microslosh::fmi2::Kind;
using microslosh::fmi2::Outcome;
namespace fmu = microslosh::fmu;

constexpr const auto& table = MICROSLOSH_FMU_TABLE;
using Slave = fmu::Slave<microslosh::detail::Plain<decltype(table)>::Type>;

struct Instance {
  Slave slave;
  Callbacks callbacks;
  bool logs_warnings;
  char name[256];

  Outcome report(Outcome outcome, const char* message, const char* detail = "") const {
    if (callbacks.log != nullptr && (outcome == Outcome::error || logs_warnings)) {
      callbacks.log(callbacks.importer, name, outcome,
                    outcome == Outcome::error ? "logStatusError" : "logStatusWarning", "%s%s", message, detail);
    }
    return outcome;
  }

  /// A limit of the table is a warning, once, when it is met.
  Outcome advance(double step_s) {
    const Status before = slave.status;
    const Status status = slave.advance(table, step_s);
    if (!is_usable(status))
      return report(Outcome::error, "the inputs, parameters or step are refused: ", name_of(status));
    if (status == Status::ok || status == before) return Outcome::ok;
    return report(Outcome::warning, "outside the table, so the nearest covered point is used: ", name_of(status));
  }

  /// During initialisation the outputs follow the inputs at once.
  Outcome refresh() { return slave.is_stepping ? Outcome::ok : advance(0); }
};

/// A copy on the C heap, so that the FMU needs no C++ library.
template <class Plain>
void* duplicate(const Plain& value) {
  void* const memory = malloc(sizeof value);
  return memory == nullptr ? nullptr : memcpy(memory, &value, sizeof value);
}

template <class Action>
Outcome with(void* handle, Action action) {
  return handle == nullptr ? Outcome::error : action(*static_cast<Instance*>(handle));
}

Outcome refuse(void* handle, const char* message) {
  return with(handle, [message](const Instance& instance) { return instance.report(Outcome::error, message); });
}

Outcome no_such_variables(void* handle, size_t count) {
  return count == 0 ? Outcome::ok : refuse(handle, "there is no such variable, or it cannot be set now");
}

Outcome unsupported(void* handle) { return refuse(handle, "the model description does not offer this function"); }

}  // namespace

FMI_FUNCTION(const char*, fmi2GetTypesPlatform)() { return "default"; }
FMI_FUNCTION(const char*, fmi2GetVersion)() { return "2.0"; }

FMI_FUNCTION(void*, fmi2Instantiate)
(const char* name, Kind kind, const char* guid, const char* /*resources*/, const Callbacks* callbacks, int /*visible*/,
 int logging) {
  Instance instance = {Slave(table), callbacks != nullptr ? *callbacks : Callbacks(), logging != 0, {}};
  if (name != nullptr) strncpy(instance.name, name, sizeof instance.name - 1);
  if (kind != Kind::co_simulation || guid == nullptr || strcmp(guid, fmu::Guid(table.header).text) != 0) {
    instance.report(Outcome::error, "this is a co-simulation FMU, and its GUID is ", fmu::Guid(table.header).text);
    return nullptr;
  }
  return duplicate(instance);
}

FMI_FUNCTION(void, fmi2FreeInstance)(void* handle) { free(handle); }

FMI_FUNCTION(Outcome, fmi2SetDebugLogging)
(void* handle, int logging, size_t /*count*/, const char* const* /*categories*/) {
  return with(handle, [=](Instance& instance) {
    instance.logs_warnings = logging != 0;
    return Outcome::ok;
  });
}

FMI_FUNCTION(Outcome, fmi2SetupExperiment)
(void* handle, int /*has_tolerance*/, double /*tolerance*/, double start_s, int /*has_stop*/, double /*stop_s*/) {
  return with(handle, [=](Instance& instance) {
    instance.slave.time_s = start_s;
    return Outcome::ok;
  });
}

FMI_FUNCTION(Outcome, fmi2EnterInitializationMode)(void* handle) {
  return handle == nullptr ? Outcome::error : Outcome::ok;
}
FMI_FUNCTION(Outcome, fmi2Terminate)(void* handle) { return handle == nullptr ? Outcome::error : Outcome::ok; }

FMI_FUNCTION(Outcome, fmi2ExitInitializationMode)(void* handle) {
  return with(handle, [](Instance& instance) {
    const Outcome outcome = instance.refresh();
    instance.slave.is_stepping = outcome != Outcome::error;
    return outcome;
  });
}

FMI_FUNCTION(Outcome, fmi2Reset)(void* handle) {
  return with(handle, [](Instance& instance) {
    instance.slave = Slave(table);
    return Outcome::ok;
  });
}

FMI_FUNCTION(Outcome, fmi2DoStep)(void* handle, double time_s, double step_s, int /*is_final*/) {
  return with(handle, [=](Instance& instance) {
    if (!instance.slave.is_stepping) return instance.report(Outcome::error, "a step before the end of initialisation");
    const Outcome outcome = instance.advance(step_s);
    if (outcome != Outcome::error) instance.slave.time_s = time_s + step_s;
    return outcome;
  });
}

FMI_FUNCTION(Outcome, fmi2GetReal)(void* handle, const unsigned* references, size_t count, double* values) {
  return with(handle, [=](Instance& instance) {
    Outcome outcome = Outcome::ok;
    for (size_t i = 0; i < count; ++i) {
      const unsigned at = references[i];
      if (at >= fmu::reference_end || (at >= fmu::named_reals && at < fmu::first_displacement))
        return no_such_variables(handle, 1);
      if (at >= fmu::first_output && outcome == Outcome::ok) outcome = instance.refresh();
      values[i] = instance.slave.reals[at];
    }
    return outcome;
  });
}

FMI_FUNCTION(Outcome, fmi2SetReal)(void* handle, const unsigned* references, size_t count, const double* values) {
  return with(handle, [=](Instance& instance) {
    for (size_t i = 0; i < count; ++i) {
      const bool is_fixed = references[i] < fmu::first_input && instance.slave.is_stepping;
      if (references[i] >= fmu::first_output || is_fixed) return no_such_variables(handle, 1);
    }
    for (size_t i = 0; i < count; ++i) instance.slave.reals[references[i]] = values[i];
    return Outcome::ok;
  });
}

FMI_FUNCTION(Outcome, fmi2GetInteger)(void* handle, const unsigned* references, size_t count, int* values) {
  return with(handle, [=](Instance& instance) {
    const Outcome outcome = instance.refresh();
    for (size_t i = 0; i < count; ++i) {
      if (references[i] != fmu::status_reference) return no_such_variables(handle, 1);
      values[i] = static_cast<int>(instance.slave.status);
    }
    return outcome;
  });
}

FMI_FUNCTION(Outcome, fmi2GetFMUstate)(void* handle, void** saved) {
  return with(handle, [=](const Instance& instance) {
    *saved = *saved == nullptr ? duplicate(instance.slave) : memcpy(*saved, &instance.slave, sizeof instance.slave);
    return *saved == nullptr ? instance.report(Outcome::error, "out of memory") : Outcome::ok;
  });
}

FMI_FUNCTION(Outcome, fmi2SetFMUstate)(void* handle, void* saved) {
  if (saved == nullptr) return refuse(handle, "there is no state to restore");
  return with(handle, [=](Instance& instance) {
    instance.slave = *static_cast<const Slave*>(saved);
    return Outcome::ok;
  });
}

FMI_FUNCTION(Outcome, fmi2FreeFMUstate)(void* /*handle*/, void** saved) {
  if (saved == nullptr) return Outcome::ok;
  free(*saved);
  *saved = nullptr;
  return Outcome::ok;
}

FMI_FUNCTION(Outcome, fmi2GetRealStatus)(void* handle, Inquiry inquiry, double* value) {
  return with(handle, [=](const Instance& instance) {
    if (inquiry != Inquiry::last_successful_time) return Outcome::discard;
    *value = instance.slave.time_s;
    return Outcome::ok;
  });
}

FMI_FUNCTION(Outcome, fmi2GetBooleanStatus)(void* /*handle*/, Inquiry inquiry, int* value) {
  if (inquiry != Inquiry::terminated) return Outcome::discard;
  *value = 0;
  return Outcome::ok;
}

// The standard asks for the rest to be there. Steps are never pending, and there are no other types of variable.
FMI_FUNCTION(Outcome, fmi2GetStatus)(void*, Inquiry, Outcome*) { return Outcome::discard; }
FMI_FUNCTION(Outcome, fmi2GetIntegerStatus)(void*, Inquiry, int*) { return Outcome::discard; }
FMI_FUNCTION(Outcome, fmi2GetStringStatus)(void*, Inquiry, const char**) { return Outcome::discard; }
FMI_FUNCTION(Outcome, fmi2SetInteger)(void* h, const unsigned*, size_t n, const int*) {
  return no_such_variables(h, n);
}
FMI_FUNCTION(Outcome, fmi2GetBoolean)(void* h, const unsigned*, size_t n, int*) { return no_such_variables(h, n); }
FMI_FUNCTION(Outcome, fmi2SetBoolean)(void* h, const unsigned*, size_t n, const int*) {
  return no_such_variables(h, n);
}
FMI_FUNCTION(Outcome, fmi2GetString)(void* h, const unsigned*, size_t n, const char**) {
  return no_such_variables(h, n);
}
FMI_FUNCTION(Outcome, fmi2SetString)(void* h, const unsigned*, size_t n, const char* const*) {
  return no_such_variables(h, n);
}
FMI_FUNCTION(Outcome, fmi2CancelStep)(void* h) { return unsupported(h); }
FMI_FUNCTION(Outcome, fmi2SerializedFMUstateSize)(void* h, void*, size_t*) { return unsupported(h); }
FMI_FUNCTION(Outcome, fmi2SerializeFMUstate)(void* h, void*, char*, size_t) { return unsupported(h); }
FMI_FUNCTION(Outcome, fmi2DeSerializeFMUstate)(void* h, const char*, size_t, void**) { return unsupported(h); }
FMI_FUNCTION(Outcome, fmi2SetRealInputDerivatives)(void* h, const unsigned*, size_t, const int*, const double*) {
  return unsupported(h);
}
FMI_FUNCTION(Outcome, fmi2GetRealOutputDerivatives)(void* h, const unsigned*, size_t, const int*, double*) {
  return unsupported(h);
}
FMI_FUNCTION(Outcome, fmi2GetDirectionalDerivative)
(void* h, const unsigned*, size_t, const unsigned*, size_t, const double*, double*) { return unsupported(h); }
