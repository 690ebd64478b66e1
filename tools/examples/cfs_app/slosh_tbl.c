/* The table file, slosh_tbl.tbl. */

#include "cfe_tbl_filedef.h"
#include "tank.hpp"

MICROSLOSH_KEEP_TABLE(tank); /* or the compiler drops the object, which no code here uses */
/* NOLINTNEXTLINE(readability-identifier-naming): cFE's name */
CFE_TBL_FILEDEF(microslosh_tables_tank, SLOSH_APP.Slosh, Slosh model, slosh_tbl.tbl)
