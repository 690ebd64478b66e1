#ifndef MICROSLOSH_FMU_FMI2_HPP
#define MICROSLOSH_FMU_FMI2_HPP

#include <stddef.h>

// The binary interface of the Functional Mock-up Interface 2.0 (Modelica Association), on its "default" platform:
// reals are double, integers and booleans int, value references unsigned, and instances void*.
// It stands in for the importer's fmi2Functions.h where there is none, so it keeps the standard's names.

// NOLINTBEGIN(readability-identifier-naming)
enum fmi2Status { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error, fmi2Fatal, fmi2Pending };
enum fmi2Type { fmi2ModelExchange, fmi2CoSimulation };
enum fmi2StatusKind { fmi2DoStepStatus, fmi2PendingStatus, fmi2LastSuccessfulTime, fmi2Terminated };

struct fmi2CallbackFunctions {
  void (*logger)(void* importer, const char* instance_name, fmi2Status status, const char* category, const char* format,
                 ...);
  void* (*allocateMemory)(size_t count, size_t size);
  void (*freeMemory)(void* memory);
  void (*stepFinished)(void* importer, fmi2Status status);
  void* componentEnvironment;
};

struct fmi2EventInfo {
  int newDiscreteStatesNeeded;
  int terminateSimulation;
  int nominalsOfContinuousStatesChanged;
  int valuesOfContinuousStatesChanged;
  int nextEventTimeDefined;
  double nextEventTime;
};
// NOLINTEND(readability-identifier-naming)

#endif
