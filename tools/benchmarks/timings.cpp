#include "timings.hpp"

#include <array>

namespace microslosh::benchmarks {
namespace {

class Medians : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.aggregate_name == "median") seconds_[run.run_name.function_name] = run.GetAdjustedRealTime();
    }
  }

  [[nodiscard]] const std::map<std::string, double>& seconds() const { return seconds_; }

 private:
  std::map<std::string, double> seconds_;
};

}  // namespace

std::map<std::string, double> time_each(const std::vector<std::pair<std::string, Work>>& pieces, int repetitions) {
  std::string program = "benchmark";
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::array<char*, 2> arguments{program.data(), interleave.data()};
  int count = 2;
  benchmark::Initialize(&count, arguments.data());
  for (const auto& piece : pieces) {
    const auto repeat = [&](benchmark::State& state) {
      while (state.KeepRunning()) piece.second();
    };
    benchmark::RegisterBenchmark(piece.first.c_str(), repeat)
        ->Unit(benchmark::kSecond)
        ->UseRealTime()
        ->MinTime(0.05)
        ->Repetitions(repetitions);
  }
  Medians medians;
  benchmark::RunSpecifiedBenchmarks(&medians);
  benchmark::ClearRegisteredBenchmarks();
  return medians.seconds();
}

}  // namespace microslosh::benchmarks
