#include "microslosh/study/model_grid.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "microslosh/state_space.hpp"
#include "microslosh/study/grid_axes.hpp"
#include "microslosh/study/simulation.hpp"

namespace microslosh::offline {
namespace {

using Lateral = LateralSlosh<double>;
using Axial = AxialSlosh<double>;
using Other = OtherSlosh<double>;

/// Adds arrays whose first two indices are the acceleration and the mass.
class GridBuilder {
 public:
  GridBuilder(const GridAxes& axes, ModelGrid& grid)
      : grid_(grid), sizes_{axes.accelerations().size(), axes.masses().size()} {
    for (const double mass : axes.masses()) {
      for (const double acceleration : axes.accelerations()) models_.push_back(axes.model_at(acceleration, mass));
    }
  }

  void add(const std::string& name, const std::string& unit, const std::function<double(const GridModel&)>& value) {
    GridArray& array =
        grid_.arrays.emplace_back(GridArray{name, unit, {"axial_acceleration_m_s2", "liquid_mass_kg"}, sizes_});
    for (const GridModel& model : models_) array.values.push_back(value(model));
  }

  void add_modes(const std::string& name, const std::string& unit, const std::string& index, std::uint32_t count,
                 const std::function<double(const GridModel&, std::uint32_t)>& value) {
    if (count == 0) return;
    GridArray& array = grid_.arrays.emplace_back(
        GridArray{name, unit, {"axial_acceleration_m_s2", "liquid_mass_kg", index}, {sizes_[0], sizes_[1], count}});
    for (std::uint32_t n = 0; n < count; ++n) {
      for (const GridModel& model : models_) array.values.push_back(value(model, n));
    }
  }

  void add(const std::string& name, const std::string& unit, double Lateral::*member) {
    add_modes(name, unit, "mode", first().lateral_modes,
              [=](const GridModel& model, std::uint32_t n) { return model.lateral[n].*member; });
  }

  void add(const std::string& name, const std::string& unit, double Axial::*member) {
    add_modes(name, unit, "axial_mode", first().axial_modes,
              [=](const GridModel& model, std::uint32_t n) { return model.axial[n].*member; });
  }

  void add_index(const std::string& name, const std::string& index, std::uint32_t count,
                 const std::function<double(std::uint32_t)>& value) {
    if (count == 0) return;
    GridArray& array = grid_.arrays.emplace_back(GridArray{name, "1", {index}, {count}});
    for (std::uint32_t n = 0; n < count; ++n) array.values.push_back(value(n));
  }

  /// With the matrix's own indices first, as an array of models has them in MATLAB.
  void add_state_space() {
    const std::size_t states = 2 * (std::size_t{2} * first().lateral_modes + first().axial_modes);
    const auto add_matrix = [&](const std::string& name, const std::string& rows, const std::string& columns) {
      const auto size = [&](const std::string& index) { return index == "state" ? states : 6; };
      grid_.arrays.push_back({name,
                              "SI",
                              {rows, columns, "axial_acceleration_m_s2", "liquid_mass_kg"},
                              {size(rows), size(columns), sizes_[0], sizes_[1]}});
    };
    add_matrix("A", "state", "state");
    add_matrix("B", "state", "input");
    add_matrix("C", "output", "state");
    add_matrix("D", "output", "input");
    for (const GridModel& model : models_) {
      const auto system = compact_state_space(model);
      auto array = grid_.arrays.end() - 4;
      const auto append = [&](const auto& matrix) {
        array->values.insert(array->values.end(), matrix.data(), matrix.data() + matrix.size());
        ++array;
      };
      append(system.a);
      append(system.b);
      append(system.c);
      append(system.d);
    }
  }

  [[nodiscard]] const GridModel& first() const { return models_.front(); }

 private:
  ModelGrid& grid_;
  std::vector<std::size_t> sizes_;
  std::vector<GridModel> models_;
};

void add_lateral(GridBuilder& builder) {
  builder.add_index("mode", "mode", builder.first().lateral_modes, [](std::uint32_t n) { return n + 1; });
  builder.add("frequency_hz", "Hz", &Lateral::frequency_hz);
  builder.add("damping_ratio", "1", &Lateral::damping_ratio);
  builder.add("mass_kg", "kg", &Lateral::mass_kg);
  builder.add("height_m", "m", &Lateral::height_m);
  builder.add("stiffness_n_m", "N/m", &Lateral::stiffness_n_m);
  builder.add("damper_n_s_m", "N s/m", &Lateral::damper_n_s_m);
  builder.add("pendulum_length_m", "m", &Lateral::pendulum_length_m);
  builder.add("hinge_height_m", "m", &Lateral::hinge_height_m);
  builder.add("hinge_stiffness_n_m_rad", "N m/rad", &Lateral::hinge_stiffness_n_m_rad);
  builder.add("force_participation", "1", &Lateral::force_participation);
  builder.add("torque_participation_m", "m", &Lateral::torque_participation_m);
}

void add_further_modes(GridBuilder& builder) {
  const GridModel& first = builder.first();
  builder.add_index("axial_mode", "axial_mode", first.axial_modes, [](std::uint32_t n) { return n + 1; });
  builder.add("axial_frequency_hz", "Hz", &Axial::frequency_hz);
  builder.add("axial_damping_ratio", "1", &Axial::damping_ratio);
  builder.add("axial_mass_kg", "kg", &Axial::mass_kg);
  builder.add("axial_stiffness_n_m", "N/m", &Axial::stiffness_n_m);
  builder.add("axial_damper_n_s_m", "N s/m", &Axial::damper_n_s_m);
  builder.add("axial_force_participation", "1", &Axial::force_participation);
  for (const auto& [name, member] :
       {std::pair{"other_azimuthal_order", &Other::azimuthal_order}, std::pair{"other_number", &Other::number}}) {
    builder.add_index(name, "other_mode", first.other_modes,
                      [&, field = member](std::uint32_t n) { return first.other[n].*field; });
  }
  builder.add_modes("other_frequency_hz", "Hz", "other_mode", first.other_modes,
                    [](const GridModel& model, std::uint32_t n) { return model.other[n].frequency_hz; });
}

}  // namespace

const GridArray& ModelGrid::operator[](std::string_view wanted) const {
  const auto array = std::find_if(arrays.begin(), arrays.end(), [&](const GridArray& a) { return a.name == wanted; });
  if (array == arrays.end()) throw std::out_of_range("a model's grid has no array " + std::string(wanted));
  return *array;
}

ModelGrid model_grid(const GeneratedTable& table, const GridOptions& options) {
  require_tank(table.spec, "an export");
  const Tank<double> tank =
      table.spec.envelope.value().tank.for_runtime(chosen_contact_angle(table.image.view(), options.contact_angle_deg));
  const GridAxes axes(table, tank, options);
  ModelGrid grid{table.spec.name,
                 {{"axial_acceleration_m_s2",
                   "m/s^2",
                   {"axial_acceleration_m_s2"},
                   {axes.accelerations().size()},
                   axes.accelerations()},
                  {"liquid_mass_kg", "kg", {"liquid_mass_kg"}, {axes.masses().size()}, axes.masses()}}};
  GridBuilder builder(axes, grid);
  builder.add("status", "1", [](const GridModel& model) { return static_cast<int>(model.status); });
  add_lateral(builder);
  builder.add("centre_of_mass_m", "m", [](const GridModel& model) { return model.centre_of_mass_m; });
  builder.add("inertia_kg_m2", "kg m^2", [](const GridModel& model) { return model.inertia_kg_m2; });
  builder.add("fixed_mass_kg", "kg", [](const GridModel& model) { return model.fixed.mass_kg; });
  builder.add("fixed_height_m", "m", [](const GridModel& model) { return model.fixed.height_m; });
  builder.add("fixed_inertia_kg_m2", "kg m^2", [](const GridModel& model) { return model.fixed.inertia_kg_m2; });
  builder.add("fixed_axial_mass_kg", "kg", [](const GridModel& model) { return model.fixed.axial_mass_kg; });
  add_further_modes(builder);

  const std::vector<CellError> cells = axes.cell_errors();
  auto cell = cells.begin();
  builder.add("cell_error", "1", [&](const GridModel&) { return (cell++)->error; });
  cell = cells.begin();
  builder.add("cell_is_smooth", "1", [&](const GridModel&) { return (cell++)->is_smooth ? 1 : 0; });
  builder.add_state_space();
  double worst = 0;
  for (const auto& [error, is_smooth] : cells) worst = is_smooth ? std::max(worst, error) : worst;
  const auto add_scalar = [&](const std::string& name, const std::string& unit, double value) {
    grid.arrays.push_back({name, unit, {}, {}, {value}});
  };
  add_scalar("interpolation_error", "1", worst);
  add_scalar("table_tolerance", "1", table.spec.tolerance);
  add_scalar("radius_m", "m", tank.radius_m);
  add_scalar("contact_angle_deg", "deg", tank.contact_angle_deg);
  add_scalar("export_format", "1", 1);
  return grid;
}

}  // namespace microslosh::offline
