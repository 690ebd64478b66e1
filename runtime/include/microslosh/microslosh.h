/* The C99 interface. Compile src/microslosh_c.cpp once, with any C++11 compiler; it needs no C++ library.
 * The structs mirror those of result.hpp, model.hpp, motion.hpp, settling.hpp, dispersion.hpp, bulk_model.hpp and
 * flight.hpp, which describe each field.
 *
 * Every function returns its status, and stores it in its output if that has a field for it. A null pointer gives
 * MICROSLOSH_INVALID_INPUT, and an image that is not a whole table MICROSLOSH_INVALID_TABLE. A call that is refused
 * zeroes its output and leaves any state as it was. None allocates or keeps anything, so all are reentrant. */
#ifndef MICROSLOSH_MICROSLOSH_H
#define MICROSLOSH_MICROSLOSH_H

#include <stddef.h>
#include <stdint.h>

#include "table_format.h"

/* A function links under the number of the release that last changed one of its structs. So an object that was built
 * against other structs fails to link, and must be compiled again. */
#define microslosh_lookup microslosh_lookup_abi3
#define microslosh_slosh_model microslosh_slosh_model_abi4
#define microslosh_step microslosh_step_abi4
#define microslosh_split_loads microslosh_split_loads_abi4
#define microslosh_modal_accelerations microslosh_modal_accelerations_abi4
#define microslosh_cap_wave microslosh_cap_wave_abi4
#define microslosh_at_wave_height microslosh_at_wave_height_abi4
#define microslosh_disperse microslosh_disperse_abi4
#define microslosh_carry_through_roll microslosh_carry_through_roll_abi4
#define microslosh_split_loads_after microslosh_split_loads_after_abi4
#define microslosh_draining_accelerations microslosh_draining_accelerations_abi4
#define microslosh_bulk_model microslosh_bulk_model_abi4
#define microslosh_disperse_bulk microslosh_disperse_bulk_abi4
#define microslosh_fly microslosh_fly_abi4
#define microslosh_fly_models microslosh_fly_models_abi4
#define microslosh_split_flight microslosh_split_flight_abi4
#define microslosh_start_balanced microslosh_start_balanced_abi4
#define microslosh_start_at microslosh_start_at_abi4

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
  MICROSLOSH_UNSETTLED = 8,
  /* The outputs are those of linear theory, past its range. */
  MICROSLOSH_AMPLITUDE_HIGH = 9,
  /* A limit of the table, again. */
  MICROSLOSH_NEAR_RING = 10,
  /* From microslosh_fly: the liquid moves as a whole, and the outputs are an estimate. */
  MICROSLOSH_BULK_MOTION = 11,
  /* Refused: the outputs are zero, and no state has changed. */
  MICROSLOSH_INVALID_INPUT = 16,
  MICROSLOSH_INVALID_TANK = 17,
  MICROSLOSH_INVALID_TABLE = 18,
  MICROSLOSH_OVERFLOW = 19
};
#define MICROSLOSH_IS_USABLE(status) (((status) & ~15) == 0)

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
  float ring_damping_factor, crest_per_amplitude;
} microslosh_lateral_mode;

typedef struct microslosh_axial_mode {
  float eigenvalue, mass, damping_factor, force_participation, ring_damping_factor, crest_per_amplitude;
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
  float mean_square_wave, ring_damping_factor, crest_per_amplitude, design_damping_ratio, design_damping_factor;
} microslosh_lateral_slosh;

typedef struct microslosh_axial_slosh {
  float frequency_hz, angular_frequency_rad_s, damping_ratio, mass_kg, stiffness_n_m, damper_n_s_m;
  float force_participation, mean_square_wave, ring_damping_factor, crest_per_amplitude;
  float design_damping_ratio, design_damping_factor;
} microslosh_axial_slosh;

typedef struct microslosh_other_slosh {
  uint32_t azimuthal_order, number;
  float frequency_hz;
} microslosh_other_slosh;

typedef struct microslosh_fixed_liquid {
  float mass_kg, height_m, inertia_kg_m2, axial_mass_kg;
} microslosh_fixed_liquid;

/* If you fill one in yourself, zero it first. */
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
  float amplitude_limit; /* 0.15; set your own after each microslosh_slosh_model */
  float wave_scale_m, radius_m;
  float ring_damping_multiplier; /* that of the table's spec; set your own likewise */
  float headroom_m, ring_clearance_m, thrust_allowance_m_s2, modal_mass_kg, design_wave_m;
  uint32_t design_limits;
} microslosh_model;

typedef struct microslosh_mode_dispersion {
  float frequency, mass, damping, height_m;
} microslosh_mode_dispersion;

/* Start from microslosh_nominal_dispersion. */
typedef struct microslosh_dispersion {
  microslosh_mode_dispersion lateral[MICROSLOSH_MAX_LATERAL_MODES], axial[MICROSLOSH_MAX_AXIAL_MODES];
  uint32_t heights_yield;
} microslosh_dispersion;

typedef struct microslosh_settling {
  microslosh_status status;
  uint32_t limits;
  float tank_volume_m3, capacity_kg, fill_fraction, least_acceleration_m_s2, covered_acceleration_m_s2;
} microslosh_settling;

/* All zero is the start. */
typedef struct microslosh_crc_progress {
  uint32_t words_done, remainder;
  uint32_t passes; /* how often the whole table has been read and found intact */
} microslosh_crc_progress;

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
  microslosh_oscillator carry_x[MICROSLOSH_MAX_LATERAL_MODES], carry_y[MICROSLOSH_MAX_LATERAL_MODES];
  microslosh_oscillator carry_axial[MICROSLOSH_MAX_AXIAL_MODES];
  float modal_mass_kg;
  microslosh_drive drive_lag;
} microslosh_state;

typedef struct microslosh_loads {
  microslosh_status status;
  microslosh_vector3 force_n, torque_n_m, centre_of_mass_shift_m;
  float lateral_x_m[MICROSLOSH_MAX_LATERAL_MODES], lateral_y_m[MICROSLOSH_MAX_LATERAL_MODES];
  float axial_m[MICROSLOSH_MAX_AXIAL_MODES];
  uint32_t limits;
  float wave_height_m;
} microslosh_loads;

typedef struct microslosh_split {
  microslosh_status status;
  float mass_matrix[6][6];
  float rest[6];
  uint32_t limits;
  float wave_height_m;
} microslosh_split;

typedef struct microslosh_accelerations {
  microslosh_status status;
  float lateral_x[MICROSLOSH_MAX_LATERAL_MODES], lateral_y[MICROSLOSH_MAX_LATERAL_MODES];
  float axial[MICROSLOSH_MAX_AXIAL_MODES];
  uint32_t limits;
  float wave_height_m;
} microslosh_accelerations;

typedef struct microslosh_bulk {
  microslosh_status status;
  uint32_t limits;
  float liquid_mass_kg, fill_fraction, radius_m, centre_m, lowest_m, half_height_m, half_width_m;
  float lateral_share, axial_share, lever, fixed_inertia_m2, flat_eigenvalue, wall_damping, damping_floor, ring_area;
  float sharpness, capillary_m_s2, centring, rest_spread;
  float shape[MICROSLOSH_BULK_TERMS];
} microslosh_bulk;

/* All zero is settled, and at rest. A copy is a saved state. */
typedef struct microslosh_flight {
  uint32_t most_parts; /* into which one call divides its step; 0 stands for 1000 */
  microslosh_state wave;
  microslosh_model model; /* these two are those of the last call */
  microslosh_bulk bulk;
  uint32_t regime, started, limits_met; /* from here on it is the runtime's own */
  float pool[11], pool_carry[11], offset[6], input[11], goal[11], before[9], room[98];
} microslosh_flight;

typedef struct microslosh_flight_loads {
  microslosh_status status;
  uint32_t limits;
  microslosh_vector3 force_n, torque_n_m, centre_of_mass_m, centre_of_mass_rate_m_s, angular_momentum_n_m_s;
  float wave_height_m;
  uint32_t parts;
} microslosh_flight_loads;

/* A constant string such as "bond_low"; "unknown" for a value that is no status. Never null. */
const char* microslosh_status_name(microslosh_status status);

/* Reads the whole table: MICROSLOSH_OK, or MICROSLOSH_INVALID_TABLE if it does not match its CRC. */
microslosh_status microslosh_check_crc(microslosh_table table);

/* The same in pieces of at most max_bytes, which must be at least 4. The call that reaches the end gives the verdict,
 * and the next starts again; until then MICROSLOSH_OK means only "so far". Zero *progress when the table is replaced.
 */
microslosh_status microslosh_check_crc_part(microslosh_table table, size_t max_bytes,
                                            microslosh_crc_progress* progress);

/* The tank of the table's spec, at its least contact angle. MICROSLOSH_INVALID_TANK for a dimensionless table. */
microslosh_status microslosh_tank_of(microslosh_table table, microslosh_tank* tank);

/* The dimensionless model. Outside the table it is that of result->point, with a limit as the status.
 * NaN gives MICROSLOSH_INVALID_INPUT. */
microslosh_status microslosh_lookup(microslosh_table table, microslosh_point point, microslosh_result* result);

/* lateral[0].eigenvalue of microslosh_lookup, with the same status, for the cost of that one value. */
microslosh_status microslosh_first_eigenvalue(microslosh_table table, microslosh_point point,
                                              microslosh_value* eigenvalue);

/* The mechanical model in SI units; a positive acceleration settles the liquid. Limits are as for microslosh_lookup.
 * An impossible tank gives MICROSLOSH_INVALID_TANK, and NaN or a negative mass MICROSLOSH_INVALID_INPUT. */
microslosh_status microslosh_slosh_model(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                         float axial_acceleration_m_s2, microslosh_model* model);

/* lateral[0].frequency_hz of microslosh_slosh_model, with the same status. It is zero for a free mass. */
microslosh_status microslosh_first_frequency_hz(microslosh_table table, const microslosh_tank* tank,
                                                float liquid_mass_kg, float axial_acceleration_m_s2,
                                                microslosh_value* frequency);

/* The tank's volume, and the least axial acceleration that keeps this load settled.
 * MICROSLOSH_UNSETTLED if none that the table covers does; the other statuses are as for microslosh_slosh_model. */
microslosh_status microslosh_settling_of(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                         microslosh_settling* settling);

/* Advances *state by time_step_s >= 0, and gives the loads at the end of the step, when the motion is *motion.
 * The status is the model's, or in place of MICROSLOSH_OK a limit that the wave or the thrust meets. A mounting that is
 * no rotation gives MICROSLOSH_INVALID_TANK, an input that is not finite MICROSLOSH_INVALID_INPUT, and such a result
 * MICROSLOSH_OVERFLOW. */
microslosh_status microslosh_step(const microslosh_model* model, const microslosh_mounting* mounting,
                                  const microslosh_motion* motion, float time_step_s, microslosh_state* state,
                                  microslosh_loads* loads);

/* The loads as rest - mass_matrix * motion, before the motion is known. Statuses are as for microslosh_step. */
microslosh_status microslosh_split_loads(const microslosh_model* model, const microslosh_mounting* mounting,
                                         const microslosh_state* state, microslosh_split* split);

/* The same for a state that microslosh_step does not advance. With rings it needs a recent motion, to tell a trim from
 * a wave. */
microslosh_status microslosh_split_loads_after(const microslosh_model* model, const microslosh_mounting* mounting,
                                               const microslosh_state* state, const microslosh_motion* recent,
                                               microslosh_split* split);

/* q'' of every mode, for an integrator of your own. Statuses are as for microslosh_step. */
microslosh_status microslosh_modal_accelerations(const microslosh_model* model, const microslosh_mounting* mounting,
                                                 const microslosh_motion* motion, const microslosh_state* state,
                                                 microslosh_accelerations* accelerations);

/* The same while the liquid's mass changes. Its rate is negative in a burn. */
microslosh_status microslosh_draining_accelerations(const microslosh_model* model, const microslosh_mounting* mounting,
                                                    const microslosh_motion* motion, const microslosh_state* state,
                                                    float mass_rate_kg_s, microslosh_accelerations* accelerations);

/* If the wave is past the model's limit, shrinks it to that limit, stops it, and returns MICROSLOSH_AMPLITUDE_HIGH.
 * Otherwise it changes nothing, and returns the model's status. */
microslosh_status microslosh_cap_wave(const microslosh_model* model, microslosh_state* state);

/* After the tank has turned by roll_rad about its own +z, up to 1000 either way, puts the wave back where it was in
 * space. */
microslosh_status microslosh_carry_through_roll(float roll_rad, microslosh_state* state);

/* The linear model for a wave with this crest at the wall: the rings' damping is fixed at what it is for that wave.
 * Both pointers may be the same. */
microslosh_status microslosh_at_wave_height(const microslosh_model* model, float wave_height_m,
                                            microslosh_model* linear);

/* Sets every factor to 1 and every offset to 0, and lets the heights yield. */
microslosh_status microslosh_nominal_dispersion(microslosh_dispersion* dispersion);

/* Scales and moves the modes; the fixed part takes up the rest. MICROSLOSH_INVALID_INPUT for a dispersion that no
 * liquid could have. The first pointer and the last may be the same. */
microslosh_status microslosh_disperse(const microslosh_model* model, const microslosh_dispersion* dispersion,
                                      microslosh_model* dispersed);

/* Advances *flight under any motion and rate of the body, and gives the loads and the centroid at the end of the step.
 * The status is as for microslosh_step, or MICROSLOSH_BULK_MOTION over all other limits. A table that was not made with
 * bulk_motion gives MICROSLOSH_INVALID_TABLE. */
microslosh_status microslosh_fly(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                 const microslosh_mounting* mounting, const microslosh_motion* motion,
                                 const microslosh_vector3* angular_velocity_rad_s, float time_step_s,
                                 microslosh_flight* flight, microslosh_flight_loads* loads);

/* The same with models of your own, such as dispersed ones, which hold for the whole step. */
microslosh_status microslosh_fly_models(const microslosh_model* model, const microslosh_bulk* bulk,
                                        const microslosh_mounting* mounting, const microslosh_motion* motion,
                                        const microslosh_vector3* angular_velocity_rad_s, float time_step_s,
                                        microslosh_flight* flight, microslosh_flight_loads* loads);

/* The second of those models, and the same with the first lateral mode's factors; those pointers may be the same. */
microslosh_status microslosh_bulk_model(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                        microslosh_bulk* bulk);
microslosh_status microslosh_disperse_bulk(const microslosh_bulk* bulk, const microslosh_dispersion* dispersion,
                                           microslosh_bulk* dispersed);

/* The loads of a flight that has been started or flown, as rest - mass_matrix * motion, at this rate of the body. */
microslosh_status microslosh_split_flight(const microslosh_mounting* mounting,
                                          const microslosh_vector3* angular_velocity_rad_s,
                                          const microslosh_flight* flight, microslosh_split* split);

/* These start a flight anew: at rest in the tank under a steady motion, or still with its centroid at a point in tank
 * axes. A centroid that the load cannot have gives MICROSLOSH_INVALID_INPUT. Both keep most_parts. */
microslosh_status microslosh_start_balanced(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                            const microslosh_mounting* mounting, const microslosh_motion* motion,
                                            const microslosh_vector3* angular_velocity_rad_s,
                                            microslosh_flight* flight);
microslosh_status microslosh_start_at(microslosh_table table, const microslosh_tank* tank, float liquid_mass_kg,
                                      const microslosh_vector3* centre_of_mass_m, microslosh_flight* flight);

#ifdef __cplusplus
}
#endif

#endif
