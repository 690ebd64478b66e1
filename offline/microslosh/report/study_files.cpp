#include "microslosh/report/study_files.hpp"

#include "microslosh/formats/text/data_table.hpp"
#include "microslosh/report/gnuplot.hpp"

namespace microslosh::offline {

Delivery study_files(const std::vector<Study>& studies) {
  Delivery delivery;
  for (const Study& study : studies) {
    for (const DataTable& table : study.tables) delivery.files.push_back({table.name + ".csv", table_csv(table)});
    delivery.warnings.insert(delivery.warnings.end(), study.warnings.begin(), study.warnings.end());
    if (!study.figure) continue;
    const auto [svg, problem] = render_svg(*study.figure);
    if (problem.empty()) {
      delivery.files.push_back({study.name + ".svg", svg});
    } else if (delivery.warnings.empty() || delivery.warnings.back() != problem) {
      delivery.warnings.push_back(problem);
    }
  }
  return delivery;
}

}  // namespace microslosh::offline
