#pragma once

#include <stdint.h>

// The same calls on every processor, so that their answers and their costs can be compared.

namespace probe {

/// Runs `call(context)` once. A target that counts instructions does so around it, under `name`.
using Meter = void (*)(const char* name, void (*call)(void*), void* context);

/// Passes the bits of each answer, a float, to `emit`. Inputs lie inside the table, outside it, and at NaN.
void run(void (*emit)(uint32_t), Meter meter = nullptr);

}  // namespace probe
