#include "microslosh/study/model_grid.hpp"

#include <algorithm>
#include <stdexcept>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/slosh_model.hpp"
#include "microslosh/study/grid_axes.hpp"
#include "microslosh/study/model_arrays.hpp"
#include "microslosh/study/simulation.hpp"

namespace microslosh::offline {
namespace {

/// The part of an envelope's range that some rising nodes span.
Range spanned(const std::vector<double>& nodes, const Range& whole) {
  return {std::clamp(nodes.front(), whole.least, whole.most), std::clamp(nodes.back(), whole.least, whole.most)};
}

void add_bands(const TableSpec& spec, double contact_angle_deg, const GridAxes& axes,
               const std::vector<GridModel>& models, const GridOptions& options, ArrayWriter& writer) {
  const Envelope& envelope = spec.envelope.value();
  const UncertainTank tank(spec, contact_angle_deg, spanned(axes.accelerations(), envelope.axial_acceleration_m_s2),
                           spanned(axes.masses(), envelope.liquid_mass_kg), options.generation);
  const std::vector<Parameter> parameters = parameters_of(models.front());
  std::vector<ModelValue> values;
  for (const Parameter& parameter : parameters)
    values.insert(values.end(), parameter.values.begin(), parameter.values.end());
  std::vector<Bands> bands(models.size());
  run_stage(options.generation, "finding the bands", models.size(), [&](std::size_t i) {
    const std::size_t row = axes.accelerations().size();
    bands[i] = bands_at(tank, tank.uncertainty(),
                        {axes.accelerations()[i % row], axes.masses()[i / row], options.wave_height_m}, values);
  });
  for (std::size_t first = 0; const Parameter& parameter : parameters) {
    // The nominal model is from a table of its own, which may differ by the tolerance.
    const auto band = [&](std::size_t i, std::size_t n) {
      const Range& found = bands[i].ranges[first + n];
      const double nominal = values[first + n](models[i]);
      return Range{std::min(found.least, nominal), std::max(found.most, nominal)};
    };
    writer.add(
        parameter.name + "_least", parameter.unit, [&](std::size_t i, std::size_t n) { return band(i, n).least; },
        parameter.index, parameter.values.size());
    writer.add(
        parameter.name + "_most", parameter.unit, [&](std::size_t i, std::size_t n) { return band(i, n).most; },
        parameter.index, parameter.values.size());
    first += parameter.values.size();
  }
  constexpr std::uint32_t gives_way = limit_bit(Status::unsettled) | limit_bit(Status::bond_low);
  writer.add("some_cases_unsettled", "1",
             [&](std::size_t i, std::size_t) { return (bands[i].limits & gives_way) != 0 ? 1 : 0; });
  writer.add("limits_of_cases", "1", [&](std::size_t i, std::size_t) { return bands[i].limits; });
}

}  // namespace

const GridArray& ModelGrid::operator[](std::string_view wanted) const {
  const auto array = std::ranges::find(arrays, wanted, &GridArray::name);
  if (array == arrays.end()) throw std::out_of_range("a model's grid has no array " + std::string(wanted));
  return *array;
}

ModelGrid model_grid(const GeneratedTable& table, const GridOptions& options) {
  require_tank(table.spec, "an export");
  const Tank<double> tank =
      table.spec.envelope.value().tank.for_runtime(chosen_contact_angle(table.image.view(), options.contact_angle_deg));
  const GridAxes axes(table, tank, options);
  const std::vector<std::string> dimensions{"axial_acceleration_m_s2", "liquid_mass_kg"};
  const std::vector sizes{axes.accelerations().size(), axes.masses().size()};
  ModelGrid grid{table.spec.name,
                 {{dimensions[0], "m/s^2", {dimensions[0]}, {sizes[0]}, axes.accelerations()},
                  {dimensions[1], "kg", {dimensions[1]}, {sizes[1]}, axes.masses()}}};
  std::vector<GridModel> models;
  for (const double mass : axes.masses()) {
    for (const double acceleration : axes.accelerations()) models.push_back(axes.model_at(acceleration, mass));
  }
  ArrayWriter writer(grid, models, dimensions, sizes);
  writer.add_model();
  const std::vector<CellError> cells = axes.cell_errors();
  writer.add("cell_error", "1", [&](std::size_t i, std::size_t) { return cells[i].error; });
  writer.add("cell_is_smooth", "1", [&](std::size_t i, std::size_t) { return cells[i].is_smooth ? 1 : 0; });
  writer.add_state_space();
  const auto worst = [&](double CellError::*member) {
    double most = 0;
    for (const CellError& cell : cells) most = cell.is_smooth ? std::max(most, cell.*member) : most;
    return most;
  };
  writer.add_scalar("interpolation_error", "1", worst(&CellError::error));
  writer.add_scalar("table_tolerance", "1", table.spec.tolerance);
  writer.add_scalar("radius_m", "m", tank.radius_m);
  writer.add_scalar("contact_angle_deg", "deg", tank.contact_angle_deg);
  writer.add_scalar("export_format", "1", 1);
  writer.add("cell_damping_error", "1", [&](std::size_t i, std::size_t) { return cells[i].damping_error; });
  writer.add_scalar("damping_interpolation_error", "1", worst(&CellError::damping_error));
  if (table.spec.has_rings()) {
    const auto ring_factor = [&](std::size_t i, std::size_t n) {
      return slosh_model(table.image.view(), tank, axes.masses()[i / sizes[0]], axes.accelerations()[i % sizes[0]])
          .lateral[n]
          .ring_damping_factor;
    };
    writer.add("ring_damping_factor", "1", ring_factor, "mode", models.front().lateral_modes);
    writer.add(
        "crest_per_amplitude", "1",
        [&](std::size_t i, std::size_t n) { return models[i].lateral[n].crest_per_amplitude; }, "mode",
        models.front().lateral_modes);
    writer.add_scalar("wave_height_m", "m", options.wave_height_m);
  }
  if (table.spec.uncertainty) add_bands(table.spec, tank.contact_angle_deg, axes, models, options, writer);
  return grid;
}

ModelGrid model_samples(const TableSpec& spec, const GridOptions& options, int count, std::uint32_t seed) {
  if (!spec.uncertainty) throw InputError("samples need an [uncertainty] in the spec, which says what to draw from");
  if (options.axial_accelerations_m_s2.size() != 1 || options.liquid_masses_kg.size() != 1)
    throw InputError("samples are for one operating point: give one --acceleration and one --liquid-mass");
  require_within("the number of samples", count, 1, max_grid_points);
  const Envelope& envelope = spec.envelope.value();
  const OperatingPoint at{options.axial_accelerations_m_s2[0], options.liquid_masses_kg[0], options.wave_height_m};
  require_within("axial_acceleration_m_s2", at.axial_acceleration_m_s2, envelope.axial_acceleration_m_s2.least,
                 envelope.axial_acceleration_m_s2.most, "by the spec");
  require_within("liquid_mass_kg", at.liquid_mass_kg, envelope.liquid_mass_kg.least, envelope.liquid_mass_kg.most,
                 "by the spec");
  const double angle = chosen_contact_angle(spec.contact_angle_deg, options.contact_angle_deg);
  const UncertainTank tank(spec, angle, {at.axial_acceleration_m_s2, at.axial_acceleration_m_s2},
                           {at.liquid_mass_kg, at.liquid_mass_kg}, options.generation);

  Seeded random(seed);
  std::vector<TankCase> cases;
  std::vector<GridModel> models;
  for (int i = 0; i < count; ++i) {
    TankCase& drawn = cases.emplace_back(tank.draw(random));
    const GridModel model = tank.looked_up(drawn, at);
    drawn.mass_factor = std::min(drawn.mass_factor, UncertainTank::most_mass_factor(model));
    models.push_back(UncertainTank::with_factors(model, drawn));
  }
  ModelGrid grid{spec.name, {}};
  ArrayWriter writer(grid, models, {"sample"}, {models.size()});
  writer.add("sample", "1", [](std::size_t i, std::size_t) { return static_cast<double>(i + 1); });
  writer.add("contact_angle_deg", "deg", [&](std::size_t i, std::size_t) { return cases[i].values[angle_cause]; });
  if (spec.uncertainty->temperature_k)
    writer.add("temperature_k", "K", [&](std::size_t i, std::size_t) { return cases[i].values[temperature_cause]; });
  writer.add("is_pinned", "1",
             [&](std::size_t i, std::size_t) { return cases[i].contact_line == ContactLine::pinned ? 1 : 0; });
  writer.add({"liquid_mass_kg", "kg", "", {&GridModel::liquid_mass_kg}});
  for (const auto& [name, member] : {std::pair{"frequency_factor", &TankCase::frequency_factor},
                                     {"mass_factor", &TankCase::mass_factor},
                                     {"damping_factor", &TankCase::damping_factor}})
    writer.add(name, "1", [&, field = member](std::size_t i, std::size_t) { return cases[i].*field; });
  writer.add_model();
  writer.add_state_space();
  writer.add_scalar("axial_acceleration_m_s2", "m/s^2", at.axial_acceleration_m_s2);
  writer.add_scalar("gauged_mass_kg", "kg", at.liquid_mass_kg);
  if (spec.has_rings()) writer.add_scalar("wave_height_m", "m", at.wave_height_m);
  writer.add_scalar("radius_m", "m", envelope.tank.radius_m);
  writer.add_scalar("seed", "1", seed);
  writer.add_scalar("export_format", "1", 1);
  return grid;
}

}  // namespace microslosh::offline
