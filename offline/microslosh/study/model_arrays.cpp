#include "microslosh/study/model_arrays.hpp"

#include "microslosh/state_space.hpp"

namespace microslosh::offline {

std::vector<Parameter> parameters_of(const GridModel& model) {
  using Lateral = LateralSlosh<double>;
  using Axial = AxialSlosh<double>;
  using Fixed = FixedLiquid<double>;
  std::vector<Parameter> all;
  const auto of_modes = [&](Parameter parameter, std::uint32_t count, auto modes, auto member) {
    for (std::uint32_t n = 0; n < count; ++n)
      parameter.values.emplace_back([=](const GridModel& one) { return (one.*modes)[n].*member; });
    if (count > 0) all.push_back(parameter);
  };
  for (const auto& [name, unit, member] : {std::tuple{"frequency_hz", "Hz", &Lateral::frequency_hz},
                                           {"damping_ratio", "1", &Lateral::damping_ratio},
                                           {"mass_kg", "kg", &Lateral::mass_kg},
                                           {"height_m", "m", &Lateral::height_m},
                                           {"stiffness_n_m", "N/m", &Lateral::stiffness_n_m},
                                           {"damper_n_s_m", "N s/m", &Lateral::damper_n_s_m},
                                           {"pendulum_length_m", "m", &Lateral::pendulum_length_m},
                                           {"hinge_height_m", "m", &Lateral::hinge_height_m},
                                           {"hinge_stiffness_n_m_rad", "N m/rad", &Lateral::hinge_stiffness_n_m_rad},
                                           {"force_participation", "1", &Lateral::force_participation},
                                           {"torque_participation_m", "m", &Lateral::torque_participation_m}}) {
    of_modes({name, unit, "mode"}, model.lateral_modes, &GridModel::lateral, member);
  }
  all.push_back({"centre_of_mass_m", "m", "", {&GridModel::centre_of_mass_m}});
  all.push_back({"inertia_kg_m2", "kg m^2", "", {&GridModel::inertia_kg_m2}});
  for (const auto& [name, unit, member] : {std::tuple{"fixed_mass_kg", "kg", &Fixed::mass_kg},
                                           {"fixed_height_m", "m", &Fixed::height_m},
                                           {"fixed_inertia_kg_m2", "kg m^2", &Fixed::inertia_kg_m2},
                                           {"fixed_axial_mass_kg", "kg", &Fixed::axial_mass_kg}}) {
    all.push_back({name, unit, "", {[field = member](const GridModel& one) { return one.fixed.*field; }}});
  }
  for (const auto& [name, unit, member] : {std::tuple{"axial_frequency_hz", "Hz", &Axial::frequency_hz},
                                           {"axial_damping_ratio", "1", &Axial::damping_ratio},
                                           {"axial_mass_kg", "kg", &Axial::mass_kg},
                                           {"axial_stiffness_n_m", "N/m", &Axial::stiffness_n_m},
                                           {"axial_damper_n_s_m", "N s/m", &Axial::damper_n_s_m},
                                           {"axial_force_participation", "1", &Axial::force_participation}}) {
    of_modes({name, unit, "axial_mode"}, model.axial_modes, &GridModel::axial, member);
  }
  of_modes({"other_frequency_hz", "Hz", "other_mode"}, model.other_modes, &GridModel::other,
           &OtherSlosh<double>::frequency_hz);
  return all;
}

void ArrayWriter::add(const std::string& name, const std::string& unit,
                      const std::function<double(std::size_t, std::size_t)>& value, const std::string& index,
                      std::size_t modes) {
  GridArray& array = grid_.arrays.emplace_back(GridArray{name, unit, dimensions_, sizes_});
  if (!index.empty()) {
    array.dimensions.push_back(index);
    array.sizes.push_back(modes);
  }
  for (std::size_t i = 0; i < modes * models_.size(); ++i)
    array.values.push_back(value(i % models_.size(), i / models_.size()));
}

void ArrayWriter::add(const Parameter& parameter) {
  add(
      parameter.name, parameter.unit,
      [&](std::size_t point, std::size_t n) { return parameter.values[n](models_[point]); }, parameter.index,
      parameter.values.size());
}

void ArrayWriter::add_index(const std::string& name, const std::string& index, std::uint32_t count,
                            const std::function<double(std::uint32_t)>& value) {
  if (count == 0) return;
  GridArray& array = grid_.arrays.emplace_back(GridArray{name, "1", {index}, {count}});
  for (std::uint32_t n = 0; n < count; ++n) array.values.push_back(value(n));
}

void ArrayWriter::add_model() {
  const GridModel& first = models_.front();
  add({"status", "1", "", {[](const GridModel& model) { return static_cast<int>(model.status); }}});
  add_index("mode", "mode", first.lateral_modes, [](std::uint32_t n) { return n + 1; });
  add_index("axial_mode", "axial_mode", first.axial_modes, [](std::uint32_t n) { return n + 1; });
  add_index("other_azimuthal_order", "other_mode", first.other_modes,
            [&](std::uint32_t n) { return first.other[n].azimuthal_order; });
  add_index("other_number", "other_mode", first.other_modes, [&](std::uint32_t n) { return first.other[n].number; });
  for (const Parameter& parameter : parameters_of(first)) add(parameter);
}

void ArrayWriter::add_state_space() {
  const std::size_t states = 2 * (std::size_t{2} * models_.front().lateral_modes + models_.front().axial_modes);
  for (const auto& [name, rows, columns] : {std::array<std::string, 3>{"A", "state", "state"},
                                            {"B", "state", "input"},
                                            {"C", "output", "state"},
                                            {"D", "output", "input"}}) {
    GridArray& array = grid_.arrays.emplace_back(GridArray{name, "SI", dimensions_, sizes_});
    array.dimensions.insert(array.dimensions.begin(), {rows, columns});
    array.sizes.insert(array.sizes.begin(), {rows == "state" ? states : 6, columns == "state" ? states : 6});
  }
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

}  // namespace microslosh::offline
