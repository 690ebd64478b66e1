/* The C99 interface. Compile src/microslosh_c.cpp once, with any C++11 compiler; it needs no C++ library.
 * The structs mirror those of result.hpp, model.hpp and motion.hpp, which describe each field.
 * Every function returns its status, also stores it in its output, and refuses null pointers. */
#ifndef MICROSLOSH_MICROSLOSH_H
#define MICROSLOSH_MICROSLOSH_H

#include <stddef.h>
#include <stdint.h>

#include "table_format.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t microslosh_status;
enum {
  MICROSLOSH_OK = 0,
  /* A limit of the table: the outputs are those of the nearest covered point. */
  MICROSLOSH_CONTACT_ANGLE_LOW = 1,
  MICROSLOSH_CONTACT_ANGLE_HIGH = 2,
  MICROSLOSH_BOND_LOW = 3,
  MICROSLOSH_BOND_HIGH = 4,
  MICROSLOSH_FILL_LOW = 5,
  MICROSLOSH_FILL_HIGH = 6,
  MICROSLOSH_NEAR_FLOOR = 7,
  /* Refused: the outputs are zero, and no state has changed. */
  MICROSLOSH_INVALID_INPUT = 16,
  MICROSLOSH_INVALID_TANK = 17,
  MICROSLOSH_INVALID_TABLE = 18,
  MICROSLOSH_OVERFLOW = 19
};
#define MICROSLOSH_IS_USABLE(status) ((status) < MICROSLOSH_INVALID_INPUT)

/* A table image: { &microslosh_tables_NAME, sizeof microslosh_tables_NAME }, or the same bytes from elsewhere. */
typedef struct microslosh_table {
  const void* image;
  size_t bytes;
} microslosh_table;

typedef struct microslosh_point {
  float contact_angle_deg, bond, fill;
} microslosh_point;

typedef struct microslosh_value {
  microslosh_status status;
  uint32_t limits;
  float value;
} microslosh_value;

typedef struct microslosh_lateral_mode {
  float eigenvalue, mass, height, pendulum_length, damping_factor, force_participation, torque_participation;
} microslosh_lateral_mode;

typedef struct microslosh_axial_mode {
  float eigenvalue, mass, damping_factor, force_participation;
} microslosh_axial_mode;

typedef struct microslosh_other_mode {
  uint32_t azimuthal_order, number;
  float eigenvalue;
} microslosh_other_mode;

typedef struct microslosh_fixed_mass {
  float mass, height, inertia;
} microslosh_fixed_mass;

/* Modes that the table lacks are zero. */
typedef struct microslosh_result {
  microslosh_status status;
  uint32_t limits; /* bit 1 << status, for each limit that was hit */
  microslosh_point point;
  float min_fill, centre_of_mass, inertia;
  microslosh_fixed_mass fixed;
  microslosh_lateral_mode lateral[MICROSLOSH_MAX_LATERAL_MODES];
  microslosh_axial_mode axial[MICROSLOSH_MAX_AXIAL_MODES];
  microslosh_other_mode other[MICROSLOSH_MAX_OTHER_MODES];
} microslosh_result;

typedef struct microslosh_lateral_slosh {
  float frequency_hz, angular_frequency_rad_s, damping_ratio, mass_kg, height_m, stiffness_n_m, damper_n_s_m;
  float pendulum_length_m, hinge_height_m, hinge_stiffness_n_m_rad, force_participation, torque_participation_m;
} microslosh_lateral_slosh;

typedef struct microslosh_axial_slosh {
  float frequency_hz, angular_frequency_rad_s, damping_ratio, mass_kg, stiffness_n_m, damper_n_s_m;
  float force_participation;
} microslosh_axial_slosh;

typedef struct microslosh_other_slosh {
  uint32_t azimuthal_order, number;
  float frequency_hz;
} microslosh_other_slosh;

typedef struct microslosh_fixed_liquid {
  float mass_kg, height_m, inertia_kg_m2, axial_mass_kg;
} microslosh_fixed_liquid;

typedef struct microslosh_model {
  microslosh_status status;
  uint32_t limits;
  microslosh_point point;
  float min_fill;
  uint32_t lateral_modes, axial_modes, other_modes;
  float liquid_mass_kg, axial_acceleration_m_s2, centre_of_mass_m, inertia_kg_m2;
  microslosh_fixed_liquid fixed;
  microslosh_lateral_slosh lateral[MICROSLOSH_MAX_LATERAL_MODES];
  microslosh_axial_slosh axial[MICROSLOSH_MAX_AXIAL_MODES];
  microslosh_other_slosh other[MICROSLOSH_MAX_OTHER_MODES];
} microslosh_model;

typedef struct microslosh_vector3 {
  float x, y, z;
} microslosh_vector3;

typedef struct microslosh_mounting {
  microslosh_vector3 origin_m;
  float body_from_tank[3][3];
} microslosh_mounting;

/* The initialiser for a tank whose frame is the body's. */
#define MICROSLOSH_MOUNTING_IDENTITY                               \
  {                                                                \
    {0.0F, 0.0F, 0.0F}, {                                          \
      {1.0F, 0.0F, 0.0F}, {0.0F, 1.0F, 0.0F}, { 0.0F, 0.0F, 1.0F } \
    }                                                              \
  }

typedef struct microslosh_motion {
  microslosh_vector3 specific_force_m_s2, angular_acceleration_rad_s2;
} microslosh_motion;

typedef struct microslosh_oscillator {
  float position_m, rate_m_s;
} microslosh_oscillator;

typedef struct microslosh_drive {
  microslosh_vector3 force;
  float tilt_x, tilt_y;
} microslosh_drive;

/* All zero is at rest. */
typedef struct microslosh_state {
  microslosh_oscillator lateral_x[MICROSLOSH_MAX_LATERAL_MODES], lateral_y[MICROSLOSH_MAX_LATERAL_MODES];
  microslosh_oscillator axial[MICROSLOSH_MAX_AXIAL_MODES];
  microslosh_drive last_drive;
  uint32_t started;
} microslosh_state;

typedef struct microslosh_loads {
  microslosh_status status;
  microslosh_vector3 force_n, torque_n_m, centre_of_mass_shift_m;
  float lateral_x_m[MICROSLOSH_MAX_LATERAL_MODES], lateral_y_m[MICROSLOSH_MAX_LATERAL_MODES];
  float axial_m[MICROSLOSH_MAX_AXIAL_MODES];
} microslosh_loads;

typedef struct microslosh_split {
  microslosh_status status;
  float mass_matrix[6][6];
  float rest[6];
} microslosh_split;

typedef struct microslosh_accelerations {
  microslosh_status status;
  float lateral_x[MICROSLOSH_MAX_LATERAL_MODES], lateral_y[MICROSLOSH_MAX_LATERAL_MODES];
  float axial[MICROSLOSH_MAX_AXIAL_MODES];
} microslosh_accelerations;

const char* microslosh_status_name(microslosh_status status);

microslosh_status microslosh_check_crc(microslosh_table table);

/* MICROSLOSH_INVALID_TANK for a dimensionless table. */
microslosh_status microslosh_tank_of(microslosh_table table, microslosh_tank* tank);

microslosh_status microslosh_lookup(microslosh_table table, microslosh_point point, microslosh_result* result);

microslosh_status microslosh_first_eigenvalue(microslosh_table table, microslosh_point point,
                                              microslosh_value* eigenvalue);

microslosh_status microslosh_slosh_model(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                         float axial_acceleration_m_s2, microslosh_model* model);

microslosh_status microslosh_first_frequency_hz(microslosh_table table, const microslosh_tank* tank,
                                                float liquid_mass_kg, float axial_acceleration_m_s2,
                                                microslosh_value* frequency);

microslosh_status microslosh_step(const microslosh_model* model, const microslosh_mounting* mounting,
                                  const microslosh_motion* motion, float time_step_s, microslosh_state* state,
                                  microslosh_loads* loads);

microslosh_status microslosh_split_loads(const microslosh_model* model, const microslosh_mounting* mounting,
                                         const microslosh_state* state, microslosh_split* split);

microslosh_status microslosh_modal_accelerations(const microslosh_model* model, const microslosh_mounting* mounting,
                                                 const microslosh_motion* motion, const microslosh_state* state,
                                                 microslosh_accelerations* accelerations);

#ifdef __cplusplus
}
#endif

#endif
