/* A user's C program of the first release. It prints a status and some values for each seeded input. */
#include <microslosh/microslosh.h>
#include <stdio.h>
#include <string.h>

#include TABLE_HEADER

static uint32_t seed = 7;
static float draw(float least, float most) {
  seed = seed * 1664525U + 1013904223U;
  return least + (most - least) * (float)(seed >> 8) / 16777216.0F;
}

int main(void) {
  const microslosh_table table = {&TABLE, sizeof TABLE};
  const microslosh_table_header* const box = &TABLE.header;
  const microslosh_mounting mounting = MICROSLOSH_MOUNTING_IDENTITY;
  microslosh_tank tank;
  int i;
  printf("%d\n", (int)microslosh_check_crc(table));
  printf("%d\n", (int)microslosh_tank_of(table, &tank));
  for (i = 0; i < 60; ++i) {
    const float section = tank.density_kg_m3 * tank.radius_m * tank.radius_m;
    const float g = draw(box->bond.least, box->bond.most) * tank.surface_tension_n_m / section;
    const float mass = draw(box->fill.least, box->fill.most) * 3.14159F * section * tank.radius_m;
    const microslosh_motion motion = {{1e-3F * g, 0, g}, {0, 0, 0}};
    microslosh_model model;
    microslosh_state state;
    microslosh_loads loads;
    microslosh_split split;
    memset(&state, 0, sizeof state);
    microslosh_slosh_model(table, &tank, mass, g, &model);
    microslosh_step(&model, &mounting, &motion, 0.1F / model.lateral[0].frequency_hz, &state, &loads);
    microslosh_split_loads(&model, &mounting, &state, &split);
    printf("%d %g %g %g %g %g\n", (int)loads.status, model.lateral[0].frequency_hz, model.fixed.mass_kg, loads.force_n.x,
           loads.torque_n_m.y, split.mass_matrix[4][4]);
  }
  return 0;
}
