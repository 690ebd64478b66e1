#include "microslosh/study/figure.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace microslosh::offline {

PlotAxis::PlotAxis(std::string text, bool logarithmic, std::optional<double> from, std::optional<double> to,
                   double step)
    : label(std::move(text)), is_log(logarithmic), least(from), most(to), tick_step(step) {}

PlotAxis axis_for(std::string label, const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (values.empty() || *least == *most) return {std::move(label)};
  return {std::move(label), *least > 0 && *most > 30 * *least, *least, *most};
}

std::vector<double> even_steps(double first, double last, int count) {
  std::vector<double> values(count, first);
  for (int i = 1; i < count; ++i) values[i] = i + 1 == count ? last : first + (last - first) * i / (count - 1);
  return values;
}

std::vector<double> even_ratios(double first, double last, int count) {
  std::vector<double> values = even_steps(std::log10(first), std::log10(last), count);
  for (double& value : values) value = std::pow(10, value);
  values.back() = last;
  values.front() = first;
  return values;
}

}  // namespace microslosh::offline
