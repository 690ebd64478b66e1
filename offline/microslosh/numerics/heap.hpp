#pragma once

namespace microslosh::offline {

/// For a program's main(). Each solve frees a few megabytes, and glibc would hand them back and fault them in again.
void keep_freed_memory();

}  // namespace microslosh::offline
