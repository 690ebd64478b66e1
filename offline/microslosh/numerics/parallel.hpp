#pragma once

#include <cstddef>
#include <functional>

namespace microslosh::offline {

/// Calls `task` for 0 to count - 1 on `jobs` threads, or on all cores for jobs = 0.
/// If tasks throw, the exception of the lowest index is thrown again, whatever the number of threads.
void parallel_for(std::size_t count, int jobs, const std::function<void(std::size_t)>& task);

}  // namespace microslosh::offline
