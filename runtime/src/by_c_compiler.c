/* For a build that knows only C: the driver of GCC or Clang compiles this as C++, with -x c++ -std=c++11.
 * Compiled as C it is empty, so that a build which takes every file of this folder gets the interface once. */
#ifdef __cplusplus
#include "microslosh_c.cpp" /* NOLINT(bugprone-suspicious-include) */
#else
typedef int microslosh_c_is_compiled_elsewhere;
#endif
