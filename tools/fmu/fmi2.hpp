#ifndef MICROSLOSH_FMU_FMI2_HPP
#define MICROSLOSH_FMU_FMI2_HPP

#include <stddef.h>

// The binary interface of the Functional Mock-up Interface 2.0 (Modelica Association), on its "default" platform:
// reals are double, integers and booleans int, value references unsigned, and instances void*.

namespace microslosh {
namespace fmi2 {

enum class Outcome : int { ok, warning, discard, error, fatal, pending };
enum class Kind : int { model_exchange, co_simulation };
enum class Inquiry : int { step_outcome, pending_step, last_successful_time, terminated };

/// What the importer passes to fmi2Instantiate.
struct Callbacks {
  void (*log)(void* importer, const char* instance_name, Outcome outcome, const char* category, const char* format,
              ...);
  void* (*allocate)(size_t count, size_t size);
  void (*release)(void* memory);
  void (*step_finished)(void* importer, Outcome outcome);
  void* importer;
};

}  // namespace fmi2
}  // namespace microslosh

#endif
