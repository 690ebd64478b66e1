/* The C99 interface, from C, with generated headers compiled as C. */

#include <math.h>
#include <microslosh/microslosh.h>
#include <stdio.h>
#include <string.h>

#include "capsule.hpp"
#include "hydrazine.hpp"
#include "wetting.hpp"

static int passed = 0;
static int failed = 0;

static void expect(int holds, int line) {
  if (!holds) printf("line %d failed\n", line);
  *(holds ? &passed : &failed) += 1;
}
#define EXPECT(condition) expect(condition, __LINE__)

static int is_close(float value, float expected, float tolerance) { return fabsf(value / expected - 1.0F) < tolerance; }

static void test_lookup(void) {
  const microslosh_table table = {&microslosh_tables_wetting, sizeof microslosh_tables_wetting};
  const microslosh_table cut_short = {&microslosh_tables_wetting, sizeof microslosh_tables_wetting - 4};
  const microslosh_point point = {0.0F, 0.0F, 1.0F};
  const microslosh_point unknown = {0.0F, NAN, 1.0F};
  microslosh_result result;
  microslosh_value eigenvalue;
  microslosh_tank tank;
  EXPECT(microslosh_check_crc(table) == MICROSLOSH_OK);
  EXPECT(microslosh_lookup(table, point, &result) == MICROSLOSH_OK);
  EXPECT(is_close(result.lateral[0].eigenvalue, 2.629527F, 2e-3F));
  EXPECT(is_close(result.lateral[0].mass, 0.3203854F, 2e-3F));
  EXPECT(is_close(result.lateral[1].height, 0.3860511F, 2e-2F));
  EXPECT(is_close(result.axial[0].mass, 0.1358608F, 3e-3F));
  EXPECT(microslosh_first_eigenvalue(table, point, &eigenvalue) == MICROSLOSH_OK);
  EXPECT(is_close(eigenvalue.value, result.lateral[0].eigenvalue, 1e-6F));
  EXPECT(microslosh_lookup(table, unknown, &result) == MICROSLOSH_INVALID_INPUT &&
         result.status == MICROSLOSH_INVALID_INPUT);
  EXPECT(microslosh_lookup(cut_short, point, &result) == MICROSLOSH_INVALID_TABLE);
  EXPECT(microslosh_lookup(table, point, NULL) == MICROSLOSH_INVALID_INPUT);
  EXPECT(microslosh_tank_of(table, &tank) == MICROSLOSH_INVALID_TANK);
  EXPECT(strcmp(microslosh_status_name(MICROSLOSH_NEAR_FLOOR), "near_floor") == 0);
}

static void test_dynamics(void) {
  const microslosh_table table = {&microslosh_tables_hydrazine, sizeof microslosh_tables_hydrazine};
  const microslosh_mounting mounting = MICROSLOSH_MOUNTING_IDENTITY;
  const microslosh_motion motion = {{1e-3F, 0.0F, 0.1F}, {0.0F, 0.0F, 0.0F}};
  static microslosh_state state;
  microslosh_tank tank;
  microslosh_model model;
  microslosh_value frequency;
  microslosh_loads loads;
  microslosh_split split;
  microslosh_accelerations accelerations;
  EXPECT(microslosh_tank_of(table, &tank) == MICROSLOSH_OK);
  tank.damping_floor = 0.5F;
  EXPECT(microslosh_slosh_model(table, &tank, 60.0F, 0.1F, &model) == MICROSLOSH_OK && model.lateral_modes == 2);
  EXPECT(is_close(model.fixed.mass_kg + model.lateral[0].mass_kg + model.lateral[1].mass_kg, 60.0F, 1e-6F));
  EXPECT(microslosh_first_frequency_hz(table, &tank, 60.0F, 0.1F, &frequency) == MICROSLOSH_OK);
  EXPECT(is_close(frequency.value, model.lateral[0].frequency_hz, 1e-6F));
  EXPECT(microslosh_modal_accelerations(&model, &mounting, &motion, &state, &accelerations) == MICROSLOSH_OK);
  EXPECT(is_close(accelerations.lateral_x[0], -1e-3F * model.lateral[0].force_participation, 1e-6F));

  for (int i = 0; i < 1000; ++i) microslosh_step(&model, &mounting, &motion, 0.1F, &state, &loads);
  EXPECT(loads.status == MICROSLOSH_OK && is_close(loads.force_n.x, -0.06F, 1e-5F) &&
         is_close(loads.force_n.z, -6.0F, 1e-6F));
  EXPECT(is_close(loads.lateral_x_m[0], -1e-3F * model.lateral[0].mass_kg / model.lateral[0].stiffness_n_m, 1e-5F));
  EXPECT(microslosh_split_loads(&model, &mounting, &state, &split) == MICROSLOSH_OK);
  EXPECT(is_close(split.rest[0] - split.mass_matrix[0][0] * 1e-3F, loads.force_n.x, 1e-5F));

  EXPECT(microslosh_step(&model, NULL, &motion, 0.1F, &state, &loads) == MICROSLOSH_INVALID_INPUT);
  model.lateral_modes = 9;
  EXPECT(!MICROSLOSH_IS_USABLE(microslosh_step(&model, &mounting, &motion, 0.1F, &state, &loads)));
}

static void test_shaped_tank(void) {
  const microslosh_table table = {&microslosh_tables_capsule, sizeof microslosh_tables_capsule};
  const microslosh_mounting mounting = MICROSLOSH_MOUNTING_IDENTITY;
  const microslosh_motion motion = {{0.01F, 0.0F, 0.0F}, {0.0F, 0.0F, 0.0F}};
  static microslosh_state state;
  microslosh_tank tank;
  microslosh_model model;
  microslosh_settling settling;
  microslosh_loads loads;
  EXPECT(microslosh_tank_of(table, &tank) == MICROSLOSH_OK);
  EXPECT(microslosh_settling_of(table, &tank, 90.0F, &settling) == MICROSLOSH_OK);
  EXPECT(is_close(settling.tank_volume_m3, 7.0F / 3 * 3.1415927F / 64, 1e-6F));
  EXPECT(microslosh_slosh_model(table, &tank, 90.0F, 0.0F, &model) == MICROSLOSH_OK);
  EXPECT(model.lateral[0].frequency_hz <= 0.0F);

  EXPECT(microslosh_step(&model, &mounting, &motion, 10.0F, &state, &loads) == MICROSLOSH_AMPLITUDE_HIGH);
  EXPECT(is_close(loads.lateral_x_m[0], -0.5F, 1e-5F));
  EXPECT(microslosh_cap_wave(&model, &state) == MICROSLOSH_AMPLITUDE_HIGH);
  EXPECT(microslosh_carry_through_roll(1.5707963F, &state) == MICROSLOSH_OK);
  EXPECT(microslosh_step(&model, &mounting, &motion, 0.0F, &state, &loads) == MICROSLOSH_OK);
  EXPECT(is_close(loads.wave_height_m, 0.15F * 0.25F, 0.1F) && loads.lateral_y_m[0] > 0.01F);
  EXPECT(MICROSLOSH_IS_USABLE(MICROSLOSH_UNSETTLED) && !MICROSLOSH_IS_USABLE(-1));
}

int main(void) {
  test_lookup();
  test_dynamics();
  test_shaped_tank();
  printf("%d passed, %d failed\n", passed, failed);
  return failed == 0 ? 0 : 1;
}
