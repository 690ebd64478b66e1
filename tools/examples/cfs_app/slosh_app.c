/* Looks the slosh model up in each cycle, and takes a new table whenever one is uploaded and activated. */

#include <microslosh/microslosh.h>

#include "cfe.h"

/* The spec's max_bytes, and not the size of today's table: a later one may be larger. */
#define SLOSH_TABLE_BYTES 16384U
#define SLOSH_CYCLE_MS 100U

static microslosh_model model; /* the last that was usable */

/* A dimensionless table is intact too, but has no tank, and must not take the place of one that has. */
static int32 validate(void* image) {
  const microslosh_table table = {image, SLOSH_TABLE_BYTES};
  microslosh_tank tank;
  return microslosh_check_crc(table) == MICROSLOSH_OK && microslosh_tank_of(table, &tank) == MICROSLOSH_OK ? CFE_SUCCESS
                                                                                                           : -1;
}

/* A real app takes the mass and the acceleration from the software bus, and sends the status on with the model. */
static microslosh_status update_model(CFE_TBL_Handle_t handle, float liquid_mass_kg, float acceleration_m_s2,
                                      int* is_new) {
  static microslosh_model fresh;
  void* image = NULL;
  CFE_TBL_Manage(handle); /* validates and activates an upload, which it can only while no address is held */
  const int32 found = CFE_TBL_GetAddress(&image, handle);
  *is_new = found == CFE_TBL_INFO_UPDATED;
  if (found < 0) return MICROSLOSH_INVALID_TABLE;
  const microslosh_table table = {image, SLOSH_TABLE_BYTES};
  microslosh_tank tank;
  microslosh_status status = microslosh_tank_of(table, &tank);
  if (status == MICROSLOSH_OK) status = microslosh_slosh_model(table, &tank, liquid_mass_kg, acceleration_m_s2, &fresh);
  CFE_TBL_ReleaseAddress(handle);
  if (MICROSLOSH_IS_USABLE(status)) model = fresh;
  return status;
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
  microslosh_status last_status = MICROSLOSH_OK;
  while (CFE_ES_RunLoop(&run_status)) {
    int is_new = 0;
    const microslosh_status status = update_model(handle, 40.0F, 0.1F, &is_new);
    if (is_new || status != last_status) {
      CFE_ES_WriteToSysLog("SLOSH_APP: %s %.4f Hz, status %d, %s\n",
                           !MICROSLOSH_IS_USABLE(status) ? "no model, so it keeps"
                           : is_new                      ? "a new table gives"
                                                         : "now",
                           (double)model.lateral[0].frequency_hz, (int)status, microslosh_status_name(status));
    }
    last_status = status;
    OS_TaskDelay(SLOSH_CYCLE_MS);
  }
  CFE_ES_ExitApp(run_status);
}
