#ifndef CFE_TBL_FILEDEF_H
#define CFE_TBL_FILEDEF_H

#include <stddef.h>

/* In place of a table file, its bytes. */
#define CFE_TBL_FILEDEF(object, table, description, file) \
  const void* const table_file = &(object);               \
  const size_t table_file_size = sizeof(object);

#endif
