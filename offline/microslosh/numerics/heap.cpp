#include "microslosh/numerics/heap.hpp"

#include <cstdlib>  // which defines __GLIBC__

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace microslosh::offline {

void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int bytes = 16 << 20;
  mallopt(M_MMAP_THRESHOLD, bytes);
  mallopt(M_TRIM_THRESHOLD, 2 * bytes);
#endif
}

}  // namespace microslosh::offline
