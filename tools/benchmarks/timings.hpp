#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace microslosh::benchmarks {

using Work = std::function<void()>;

/// The median wall time of each piece of work, in seconds. Repetitions are interleaved at random, so that a change
/// in the machine's load falls on all of them alike.
std::map<std::string, double> time_each(const std::vector<std::pair<std::string, Work>>& pieces, int repetitions);

}  // namespace microslosh::benchmarks
