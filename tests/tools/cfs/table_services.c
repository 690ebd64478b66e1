/* Runs the example app for ten cycles. In the third a corrupt table is uploaded, in the sixth a larger, sound one, and
 * in the ninth a dimensionless one. */

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "capsule.hpp"
#include "cfe.h"
#include "sphere.hpp"

extern const void* const table_file;
extern const size_t table_file_size;
void slosh_app_main(void);

static uint32 active[16384], pending[16384];
static size_t room;
static int32 (*validator)(void*);
static int is_pending, is_updated, is_held, cycle, lines;
static char logged[4][100];

static int32 upload(const void* table, size_t size) {
  if (size > room) return -1;
  memcpy(pending, table, size);
  is_pending = 1;
  return size < room ? CFE_TBL_WARN_SHORT_FILE : CFE_SUCCESS;
}

/* NOLINTBEGIN(readability-identifier-naming,misc-unused-parameters): cFE's names */
#pragma GCC diagnostic ignored "-Wunused-parameter"
int32 CFE_TBL_Register(CFE_TBL_Handle_t* handle, const char* name, size_t size, int options, int32 (*validate)(void*)) {
  *handle = 0;
  room = size;
  validator = validate;
  return size <= sizeof active ? CFE_SUCCESS : -1;
}

int32 CFE_TBL_Manage(CFE_TBL_Handle_t handle) {
  if (is_pending && !is_held && validator(pending) == CFE_SUCCESS) {
    memcpy(active, pending, room);
    is_updated = 1;
  }
  is_pending = is_pending && is_held;
  return CFE_SUCCESS;
}

int32 CFE_TBL_Load(CFE_TBL_Handle_t handle, int kind, const void* source) {
  const int32 outcome = upload(table_file, table_file_size);
  CFE_TBL_Manage(handle);
  return outcome;
}

int32 CFE_TBL_GetAddress(void** image, CFE_TBL_Handle_t handle) {
  const int32 outcome = is_updated ? CFE_TBL_INFO_UPDATED : CFE_SUCCESS;
  *image = active;
  is_held = 1;
  is_updated = 0;
  return outcome;
}

int32 CFE_TBL_ReleaseAddress(CFE_TBL_Handle_t handle) { return is_held = 0; }

int CFE_ES_RunLoop(const uint32* status) {
  if (++cycle % 3 == 0 && cycle < 9) upload(&microslosh_tables_capsule, sizeof microslosh_tables_capsule);
  if (cycle == 9) upload(&microslosh_tables_sphere, sizeof microslosh_tables_sphere);
  if (cycle == 3) pending[500] ^= 1U;
  return *status == CFE_ES_RunStatus_APP_RUN && cycle <= 10;
}

void CFE_ES_WriteToSysLog(const char* format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(logged[lines % 4], sizeof logged[0], format, values);
  va_end(values);
  fputs(logged[lines++ % 4], stdout);
}

void CFE_ES_ExitApp(uint32 status) {}
void OS_TaskDelay(uint32 milliseconds) {}
/* NOLINTEND(readability-identifier-naming,misc-unused-parameters) */

int main(void) {
  slosh_app_main();
  const int has_grown = sizeof microslosh_tables_capsule > table_file_size;
  return has_grown && lines == 2 && strstr(logged[1], "status 0") != NULL && strcmp(logged[0], logged[1]) != 0 ? 0 : 1;
}
