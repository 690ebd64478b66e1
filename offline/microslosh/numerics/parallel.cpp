#include "microslosh/numerics/parallel.hpp"

#include <atomic>
#include <exception>
#include <mutex>

namespace microslosh::offline {

void parallel_for(std::size_t count, int jobs, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next{0};
  std::atomic<std::size_t> first_failed{count};
  std::exception_ptr failure;
  std::mutex failure_lock;
  const auto work = [&] {
    for (std::size_t index = next++; index < first_failed; index = next++) {
      try {
        task(index);
      } catch (...) {
        const std::scoped_lock lock(failure_lock);
        if (index < first_failed) {
          first_failed = index;
          failure = std::current_exception();
        }
      }
    }
  };
  if (jobs > 0) {
#pragma omp parallel num_threads(jobs)
    work();
  } else {
#pragma omp parallel
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace microslosh::offline
