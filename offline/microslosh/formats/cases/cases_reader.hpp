#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/formats/cases/cases_file.hpp"
#include "microslosh/formats/spec/tank_shape.hpp"
#include "microslosh/formats/text/csv_reader.hpp"

namespace microslosh::offline {

/// A tank of which flags and columns may each give a part.
struct TankRequest {
  std::optional<double> radius_m{};
  std::optional<double> density_kg_m3{};
  std::optional<double> surface_tension_n_m{};
  std::optional<double> viscosity_pa_s{};
  double damping_multiplier = 1;
  double damping_floor = 0;
  double ring_damping_multiplier = 1;
  const LiquidPreset* preset = nullptr;  ///< for the properties that are not given
  std::optional<double> temperature_k{};

  void set_liquid(const Liquid& liquid);
  [[nodiscard]] bool has_liquid() const {
    return preset != nullptr || (density_kg_m3 && surface_tension_n_m && viscosity_pa_s);
  }
  [[nodiscard]] std::optional<PhysicalTank> whole() const;
};

/// What holds where a row does not say.
struct CaseDefaults {
  Case problem;
  TankRequest tank{};
  ShapeRequest shape{};  ///< if it is given, in place of the wall of `problem`
  Method method = Method::spectral;
  std::vector<ColumnAlias> aliases{};
  std::map<std::string_view, double>
      numbers{};  ///< by column, for the angle, Bo, the fill and the wave height, in any of their forms
};

/// A file of cases, read a row at a time.
class CasesReader {
 public:
  /// Throws InputError if the file as a whole is not a table of cases.
  CasesReader(TextLines lines, CaseDefaults defaults);

  [[nodiscard]] const std::string& name() const { return reader_.name(); }

  /// A bad row has its fault, and does not stop the others.
  void for_each_case(const std::function<void(const CaseRow&)>& take);

  /// After a pass: the columns that were not used, and what was found in each profile.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  CaseRequest read_request(const CsvRow& row);
  std::optional<double> number_if_given(const CsvRow& row, std::string_view column);
  ShapeRequest shell_in(const CsvRow& row, CaseRequest& request);
  Hardware hardware_in(const CsvRow& row);
  void read_shape(const CsvRow& row, TankRequest& tank, CaseRequest& request);
  void read_tank(const CsvRow& row, TankRequest tank, CaseRequest& request);
  void read_point(const CsvRow& row, CaseRequest& request);
  const TankShape& shape_from_file(const ShapeRequest& request, std::optional<double> radius_m);

  CaseDefaults defaults_;
  CsvReader reader_;
  std::map<std::string, TankShape> drawings_;
  std::map<std::string, std::string> bad_drawings_;
};

}  // namespace microslosh::offline
