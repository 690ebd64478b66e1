#pragma once

#include <string>
#include <vector>

#include "microslosh/modes/vessel.hpp"
#include "microslosh/study/study.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// What a table holds across its envelope, read through the runtime, in SI units where its spec has them.
class TableSurvey {
 public:
  /// Keeps a reference to the table.
  explicit TableSurvey(const GeneratedTable& table);

  /// The meniscus and the mechanical model, from coast to the greatest Bond number.
  [[nodiscard]] Figure tank_figure() const;

  /// Frequency, mass, height, damping and the error of flat theory, against each quantity that varies.
  [[nodiscard]] std::vector<Figure> envelope_figures() const;

  /// The same at the corners of the envelope and between them.
  [[nodiscard]] DataTable envelope_table() const;

 private:
  struct Unit {
    std::string label;  // of a column or an axis
    double scale;       // from the dimensionless value
  };
  struct Reading;

  [[nodiscard]] Reading read(const PerAxis<double>& point) const;
  [[nodiscard]] std::vector<double> levels(Axis axis, int count) const;
  [[nodiscard]] std::string describe(Axis axis, double value) const;
  [[nodiscard]] Panel tank_panel(double bond, double fill) const;
  /// Values along an axis, with both sides of each jump and a gap between them.
  [[nodiscard]] std::vector<double> steps_with_jumps(Axis along, PerAxis<double> point) const;
  [[nodiscard]] Figure envelope_figure(Axis along, Axis across) const;

  const GeneratedTable* table_;
  std::unique_ptr<const Vessel> vessel_;
  PerAxis<Range> ranges_;
  PerAxis<Unit> units_;
  std::vector<std::string> quantities_;  // of Reading::values
};

}  // namespace microslosh::offline
