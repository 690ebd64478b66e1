// Generating a table against the same solves done one by one, and the cost of a tighter tolerance.

#include "microslosh/table/generate.hpp"

#include <fmt/format.h>

#include <chrono>

#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/numerics/heap.hpp"
#include "timings.hpp"

namespace {

using namespace microslosh::offline;
using namespace microslosh::benchmarks;

TableSpec stock(const std::string& name) { return read_spec(MICROSLOSH_SOURCE_DIR "/generated/" + name + ".toml"); }

/// Every solve that generating the table asks for, each from scratch on this thread.
void against_single_solves(const TableSpec& spec) {
  std::vector<std::pair<Case, SolveOptions>> solves;
  generate_table(spec,
                 {.jobs = 1, .on_solve = [&](Case problem, std::span<const double> fills, const SolveOptions& options) {
                    for (const double fill : fills) {
                      problem.fill = fill;
                      solves.emplace_back(problem, options);
                    }
                  }});
  const double together = time_each({{"table", [&] { generate_table(spec, {.jobs = 2}); }}}, 3).at("table");
  const auto start = std::chrono::steady_clock::now();  // once: it takes too long to repeat
  for (const auto& [problem, options] : solves) benchmark::DoNotOptimize(solve(problem, options));
  const double apart = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  fmt::print("  {}: {:.2f} s on two cores, {:.1f} times as fast as its {} solves one by one, {:.2f} s\n", spec.name,
             together, apart / together, solves.size(), apart);
}

}  // namespace

int main() {
  keep_freed_memory();
  against_single_solves(stock("wetting"));
  against_single_solves(stock("hydrazine"));
  for (const double tolerance : {1e-2, 1e-3, 1e-4}) {
    TableSpec spec = stock("wetting");
    spec.tolerance = tolerance;
    spec.max_bytes = largest_table_bytes;
    std::size_t bytes = 0;
    const auto times =
        time_each({{"table", [&] { bytes = generate_table(spec, {.jobs = 2}).image.bytes().size(); }}}, 2);
    fmt::print("  wetting to {:.0e}: {:.1f} s, {} KiB\n", tolerance, times.at("table"), bytes / 1024);
  }
  return 0;
}
