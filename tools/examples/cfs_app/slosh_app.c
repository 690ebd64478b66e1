/* Looks the slosh model up in each cycle, and takes a new table whenever one is uploaded and activated. */

#include <microslosh/microslosh.h>

#include "cfe.h"

/* The spec's max_bytes, and not the size of today's table: a later one may be larger. */
#define SLOSH_TABLE_BYTES 16384U
#define SLOSH_CYCLE_MS 100U

static microslosh_model model;

static int32 validate(void* image) {
  const microslosh_table table = {image, SLOSH_TABLE_BYTES};
  return microslosh_check_crc(table) == MICROSLOSH_OK ? CFE_SUCCESS : -1;
}

/* Returns whether the table is a new one. A real app takes the mass and the acceleration from the software bus. */
static int update_model(CFE_TBL_Handle_t handle, float liquid_mass_kg, float acceleration_m_s2) {
  void* image = NULL;
  CFE_TBL_Manage(handle); /* validates and activates an upload, which it can only while no address is held */
  const int32 found = CFE_TBL_GetAddress(&image, handle);
  if (found < 0) return 0;
  const microslosh_table table = {image, SLOSH_TABLE_BYTES};
  microslosh_tank tank;
  microslosh_tank_of(table, &tank);
  microslosh_slosh_model(table, &tank, liquid_mass_kg, acceleration_m_s2, &model);
  CFE_TBL_ReleaseAddress(handle);
  return found == CFE_TBL_INFO_UPDATED;
}

void slosh_app_main(void);

void slosh_app_main(void) {
  CFE_TBL_Handle_t handle;
  uint32 run_status = CFE_ES_RunStatus_APP_RUN;
  /* A table that is shorter than its room loads with a warning, which is positive. */
  if (CFE_TBL_Register(&handle, "Slosh", SLOSH_TABLE_BYTES, CFE_TBL_OPT_DEFAULT, validate) < 0 ||
      CFE_TBL_Load(handle, CFE_TBL_SRC_FILE, "/cf/slosh_tbl.tbl") < 0) {
    CFE_ES_WriteToSysLog("SLOSH_APP: no table\n");
    run_status = CFE_ES_RunStatus_APP_ERROR;
  }
  while (CFE_ES_RunLoop(&run_status)) {
    if (update_model(handle, 40.0F, 0.1F)) {
      CFE_ES_WriteToSysLog("SLOSH_APP: a new table gives %.4f Hz, status %d\n", (double)model.lateral[0].frequency_hz,
                           (int)model.status);
    }
    OS_TaskDelay(SLOSH_CYCLE_MS);
  }
  CFE_ES_ExitApp(run_status);
}
