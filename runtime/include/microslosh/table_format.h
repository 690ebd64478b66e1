/* The stored form of a table, for C and C++: this header, then `data_size` floats (see detail/layout.hpp).
 * Every field is a 32-bit word and none is a pointer, so an image can be loaded anywhere, as a cFS table is. */
#ifndef MICROSLOSH_TABLE_FORMAT_H
#define MICROSLOSH_TABLE_FORMAT_H

#include <stdint.h>

/* The format that the generator writes, and those that this runtime reads. */
#define MICROSLOSH_TABLE_FORMAT 1
#define MICROSLOSH_READS_TABLE_FORMAT(version) ((version) == MICROSLOSH_TABLE_FORMAT)

#define MICROSLOSH_TABLE_MAGIC 0x534C5348U /* "SLSH"; an image of the other byte order fails on it */

/* These bound every loop of the runtime. */
#define MICROSLOSH_MAX_AXIS_SIZE 128U
#define MICROSLOSH_MAX_LATERAL_MODES 8U
#define MICROSLOSH_MAX_AXIAL_MODES 8U
#define MICROSLOSH_MAX_OTHER_MODES 32U

typedef struct microslosh_axis {
  uint32_t size; /* of the spline: at least 4 coefficients, or 1 where nothing varies */
  float least;   /* the covered range */
  float most;
  float offset; /* of the axis's coordinate, see detail/spline.hpp */
} microslosh_axis;

typedef struct microslosh_tank {
  float radius_m;
  float density_kg_m3;
  float surface_tension_n_m;
  float viscosity_pa_s; /* dynamic */
  float contact_angle_deg;
  float damping_multiplier; /* on the wall-layer damping ratio; 1 leaves it as computed */
  float damping_floor;      /* the least damping ratio */
} microslosh_tank;

typedef struct microslosh_table_header {
  uint32_t magic;
  uint32_t format;
  uint32_t crc; /* CRC-32 of all later words, each taken low byte first */
  uint32_t data_size;
  uint32_t pinned; /* the contact line: 0 free, 1 pinned */
  uint32_t lateral_modes;
  uint32_t axial_modes;
  uint32_t other_modes; /* frequencies alone, of other azimuthal orders */
  microslosh_axis contact_angle_deg;
  microslosh_axis bond;
  microslosh_axis fill;
  float tolerance;
  float clearance;      /* the least covered fill, above min_fill */
  uint32_t has_datum;   /* 1 if the third axis counts from min_fill, and 0 if from the floor */
  float datum_rounding; /* the height by which the kink of min_fill is rounded off */
  microslosh_tank tank; /* from a spec in SI units; otherwise zero */
} microslosh_table_header;

#endif
