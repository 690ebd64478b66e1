/* The flight side in C99: a lookup, a second of slosh, and the table's CRC in the background. Build with
 *   c++ -std=c++11 -O2 -fno-exceptions -I runtime/include -c runtime/src/microslosh_c.cpp
 *   cc -std=c99 -I runtime/include -I generated tools/examples/flight.c microslosh_c.o -lm */

#include <microslosh/microslosh.h>
#include <stdio.h>
#include <string.h>

#include "capsule.hpp"

#if MICROSLOSH_RUNTIME_VERSION < 200
#error "tables of shaped tanks need version 0.2 of the runtime"
#endif

int main(void) {
  const microslosh_table table = {&microslosh_tables_capsule, sizeof microslosh_tables_capsule};
  const microslosh_mounting mounting = MICROSLOSH_MOUNTING_IDENTITY;
  const microslosh_motion motion = {{0.002F, 0.0F, 0.1F}, {0.0F, 0.0F, 0.0F}};
  microslosh_crc_progress crc = {0, 0, 0};
  microslosh_tank tank;
  microslosh_model model;
  microslosh_state state;
  microslosh_loads loads;

  memset(&state, 0, sizeof state);
  if (microslosh_tank_of(table, &tank) != MICROSLOSH_OK) return 1;
  for (int cycle = 0; cycle < 50; ++cycle) {
    if (microslosh_check_crc_part(table, 512, &crc) != MICROSLOSH_OK) return 1;
    if (microslosh_slosh_model(table, &tank, 60.0F, 0.1F, &model) != MICROSLOSH_OK) return 1;
    if (microslosh_step(&model, &mounting, &motion, 0.02F, &state, &loads) != MICROSLOSH_OK) return 1;
  }
  printf("%.4f Hz, and %.4f N sideways after 1 s. The table was found intact %u time(s).\n",
         (double)model.lateral[0].frequency_hz, (double)loads.force_n.x, (unsigned)crc.passes);
  return crc.passes > 0 ? 0 : 1;
}
