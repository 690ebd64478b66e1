// The probe on a bare Cortex-M4F: QEMU's mps2-an386 board, with semihosting for output.

#include "probe.hpp"

extern "C" {
void semihost(uint32_t operation, const void* argument);  // in cortex_m4_start.s
}

namespace {

constexpr uint32_t write_text = 0x04;

// NOLINTNEXTLINE(performance-no-int-to-ptr): the processor's registers are at fixed addresses
volatile uint32_t& system_register(uintptr_t address) { return *reinterpret_cast<volatile uint32_t*>(address); }

void print(uint32_t word) {
  char line[] = "00000000\n";
  for (uint32_t digit = 0; digit < 8; ++digit) line[7 - digit] = "0123456789abcdef"[(word >> (4 * digit)) & 15U];
  semihost(write_text, line);
}

/// Under QEMU's -icount, time is a count of instructions, and so is the board's first timer.
void meter(const char* name, void (*call)(void*), void* context) {
  volatile uint32_t& countdown = system_register(0x40000004);
  const uint32_t start = countdown;
  call(context);
  const uint32_t ticks = start - countdown;
  semihost(write_text, name);
  semihost(write_text, " ");
  print(ticks);
}

}  // namespace

extern "C" void run_probe() {
  system_register(0x40000008) = 0xFFFFFFFFU;  // the timer's reload value
  system_register(0x40000000) = 1;            // and its enable bit
  probe::run(print, meter);
}
