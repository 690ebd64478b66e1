#include "microslosh/study/fit/fit_figure.hpp"

#include <algorithm>
#include <numbers>

namespace microslosh::offline {
namespace {

/// A long series keeps the least and the most of each of some slots, or only the most.
std::vector<PlotPoint> thinned(const Eigen::VectorXd& values, double first_x, double step, bool keeps_least = true) {
  const Eigen::Index width = 1 + values.size() / 1500;
  std::vector<PlotPoint> points;
  for (Eigen::Index start = 0; start < values.size(); start += width) {
    const auto slot = values.segment(start, std::min(width, values.size() - start));
    Eigen::Index least = 0;
    Eigen::Index most = 0;
    slot.maxCoeff(&most);
    slot.minCoeff(&least);
    if (!keeps_least) least = most;
    for (const Eigen::Index k : {std::min(least, most), std::max(least, most)})
      points.push_back({first_x + step * static_cast<double>(start + k), slot(k)});
  }
  return points;
}

}  // namespace

Figure fit_figure(const SloshRecord& record, const Eigen::VectorXd& residual) {
  const Eigen::VectorXd force = as_column(record.force_n);
  const auto in_time = [&](const char* label, int colour, const Eigen::VectorXd& values) {
    return Series{label, colour, Stroke::solid, thinned(values, record.start_s, record.step_s)};
  };
  const Spectrum whole(force.array() - force.mean(), record.step_s);
  const Eigen::Index shown =
      std::min(whole.power().size() - 1, static_cast<Eigen::Index>(5 * whole.peaks(1).at(0) / whole.bin_rad_s()));
  const auto in_frequency = [&](const char* label, int colour, const Spectrum& spectrum) {
    const double bin_hz = spectrum.bin_rad_s() / (2 * std::numbers::pi);
    return Series{label, colour, Stroke::solid,
                  thinned((2 * record.step_s * spectrum.power().segment(1, shown).array() + 1e-30).sqrt(), bin_hz,
                          bin_hz, false)};
  };
  const PlotAxis time("time [s]", false, record.start_s,
                      record.start_s + record.step_s * static_cast<double>(force.size() - 1));
  return {
      "The fit to the record",
      3,
      {{"Side force", time, {"force [N]"}, {in_time("record", grey, force), in_time("fit", 0, force - residual)}},
       {"What is left", time, {"force [N]"}, {in_time("", 1, residual)}},
       {"Spectra",
        {"frequency [Hz]"},
        {"force [N/√Hz]", true},
        {in_frequency("record", grey, whole), in_frequency("what is left", 1, Spectrum(residual, record.step_s))}}}};
}

}  // namespace microslosh::offline
