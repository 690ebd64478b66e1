/* The stored form of a table, for C and C++: microslosh_table_header, then `data_size` words.
 * Every field is a 32-bit word and none is a pointer, so an image can be loaded anywhere, as a cFS table is. */
#ifndef MICROSLOSH_TABLE_FORMAT_H
#define MICROSLOSH_TABLE_FORMAT_H

#include <stdint.h>

#include "version.h"

/* Format 1 is one grid of floats (detail/layout.hpp), and serves a cylinder with a flat floor.
 * Format 2 is a chain of pieces (detail/piece_layout.hpp), and serves a tank with a shape.
 * Format 3 is format 2 with features that a reader must not pass over. It refuses any that it does not know.
 * Format 4 holds the rows of a tank that is known from tests (detail/row_layout.hpp). */
#define MICROSLOSH_GRID_FORMAT 1
#define MICROSLOSH_PIECE_FORMAT 2
#define MICROSLOSH_FEATURE_FORMAT 3
#define MICROSLOSH_ROW_FORMAT 4

#define MICROSLOSH_FEATURE_RINGS 1U
#define MICROSLOSH_KNOWN_FEATURES MICROSLOSH_FEATURE_RINGS

/* What a reader may pass over follows all other codes, as blocks: a tag, the count of the words that follow, and those.
 */
#define MICROSLOSH_BLOCK_BULK_MOTION 0x42554C4BU /* "BULK"; see detail/bulk_layout.hpp */

/* The first is a cylinder's, for good. To test a table's format, use MICROSLOSH_READS_TABLE_FORMAT. */
#define MICROSLOSH_TABLE_FORMAT MICROSLOSH_GRID_FORMAT
#define MICROSLOSH_NEWEST_TABLE_FORMAT MICROSLOSH_ROW_FORMAT
#define MICROSLOSH_READS_TABLE_FORMAT(version) \
  ((version) >= MICROSLOSH_GRID_FORMAT && (version) <= MICROSLOSH_NEWEST_TABLE_FORMAT)

/* In C, after a generated header: keeps its table in the object file although no code uses it, as elf2cfetbl needs. */
#define MICROSLOSH_KEEP_TABLE(name)                \
  extern const void* const microslosh_kept_##name; \
  const void* const microslosh_kept_##name = &microslosh_tables_##name

#define MICROSLOSH_TABLE_MAGIC 0x534C5348U /* "SLSH"; an image of the other byte order fails on it */

/* These bound every loop of the runtime. */
#define MICROSLOSH_MAX_AXIS_SIZE 128U
#define MICROSLOSH_MAX_LATERAL_MODES 8U
#define MICROSLOSH_MAX_AXIAL_MODES 8U
#define MICROSLOSH_MAX_OTHER_MODES 32U
#define MICROSLOSH_MAX_PIECES 64U
#define MICROSLOSH_MAX_RINGS 32U
#define MICROSLOSH_MAX_SETTLING_FILLS 512U
#define MICROSLOSH_MAX_BLOCKS 16U

#define MICROSLOSH_BULK_TERMS 16U /* of the polynomial for the shape of the centroid's bound */

typedef struct microslosh_axis {
  uint32_t size; /* of the spline: at least 4 coefficients, or 1 where nothing varies; 0 in format 2 */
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

/* In formats 2 and 3 there follow: microslosh_piece_index, its pieces, its reals, and the codes. */

/* An axis of cubic B-splines in the coordinate log((value + offset) / (1 + rate value)). */
typedef struct microslosh_knots {
  uint32_t size;  /* at least 4 coefficients, or 1 where nothing varies */
  uint32_t knots; /* an index among the reals */
  float offset;
  float rate;
} microslosh_knots;

typedef struct microslosh_piece_index {
  uint32_t pieces;
  uint32_t reals;
  uint32_t node_words; /* of codes; a reader passes over channels beyond those that it knows */
  float full_fill;     /* the tank's volume over pi R^3 */
  uint32_t settling_angles;
  uint32_t settling_fills;
  uint32_t settling;              /* an index among the reals */
  microslosh_knots bound_axes[2]; /* contact angle and Bond number */
  uint32_t reserved[2];           /* in format 3, the mask of features, and the index of their words among the codes */
} microslosh_piece_index;

typedef struct microslosh_piece {
  microslosh_knots axes[3]; /* contact angle, Bond number, and the share of the way between the bounds */
  uint32_t bounds;          /* these three are indices among the reals */
  uint32_t scales;
  uint32_t offsets;
  uint32_t codes;        /* an index among the codes */
  uint32_t planes;       /* 1 or 2, of 16 bits each */
  float guard_angle_deg; /* below this angle the piece starts at guard_bond */
  float guard_bond;
} microslosh_piece;

/* A word of codes, from two of 16 bits. */
#define MICROSLOSH_PAIR(low, high) (low##U + high##U * UINT32_C(65536))

/* These structs are the stored form, so not even a field at the end may be added to them. */
#ifdef __cplusplus
static_assert(sizeof(microslosh_tank) == 28 && sizeof(microslosh_axis) == 16 &&
                  sizeof(microslosh_table_header) == 124 && sizeof(microslosh_piece_index) == 68 &&
                  sizeof(microslosh_piece) == 76,
              "the layout of stored tables is fixed");
#else
typedef char
    microslosh_layout_is_fixed[sizeof(microslosh_tank) == 28 && sizeof(microslosh_table_header) == 124 ? 1 : -1];
#endif

#endif
