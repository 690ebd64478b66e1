#ifndef CFE_H
#define CFE_H

/* The calls of cFE that the example app makes. table_services.c stands in for them. */

#include <stddef.h>
#include <stdint.h>

/* NOLINTBEGIN(readability-identifier-naming): cFE's names */
typedef int32_t int32;
typedef uint32_t uint32;
typedef int CFE_TBL_Handle_t;
enum {
  CFE_SUCCESS,
  CFE_TBL_INFO_UPDATED,
  CFE_TBL_WARN_SHORT_FILE,
  CFE_TBL_OPT_DEFAULT,
  CFE_TBL_SRC_FILE,
  CFE_ES_RunStatus_APP_RUN,
  CFE_ES_RunStatus_APP_ERROR
};

int32 CFE_TBL_Register(CFE_TBL_Handle_t* handle, const char* name, size_t size, int options, int32 (*validate)(void*));
int32 CFE_TBL_Load(CFE_TBL_Handle_t handle, int kind, const void* source);
int32 CFE_TBL_Manage(CFE_TBL_Handle_t handle);
int32 CFE_TBL_GetAddress(void** image, CFE_TBL_Handle_t handle);
int32 CFE_TBL_ReleaseAddress(CFE_TBL_Handle_t handle);
int CFE_ES_RunLoop(const uint32* status);
void CFE_ES_WriteToSysLog(const char* format, ...);
void CFE_ES_ExitApp(uint32 status);
void OS_TaskDelay(uint32 milliseconds);
/* NOLINTEND(readability-identifier-naming) */

#endif
