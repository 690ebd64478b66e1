#include "fmi_description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "../fmu/variables.hpp"

namespace microslosh::cli {
namespace {

constexpr std::string_view document = R"(<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="{name}" guid="{guid}"
  description="Propellant slosh in a tank. The frame is the tank's: z along its axis, from its lowest point. In co-simulation with uneven steps, held_* needs the inputs next_step and step_after_next. The sources are C++11."
  generationTool="microslosh" variableNamingConvention="flat" numberOfEventIndicators="0">
  <ModelExchange modelIdentifier="{name}" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true">
    <SourceFiles><File name="fmu.cpp"/></SourceFiles>
  </ModelExchange>
  <CoSimulation modelIdentifier="{name}" canHandleVariableCommunicationStepSize="true"
    canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true">
    <SourceFiles><File name="fmu.cpp"/></SourceFiles>
  </CoSimulation>
  <UnitDefinitions>
    <Unit name="1"><BaseUnit/></Unit>
    <Unit name="deg"><BaseUnit rad="1" factor="0.017453292519943295"/></Unit>
    <Unit name="m"><BaseUnit m="1"/></Unit>
    <Unit name="kg"><BaseUnit kg="1"/></Unit>
    <Unit name="Hz"><BaseUnit s="-1"/></Unit>
    <Unit name="s"><BaseUnit s="1"/></Unit>
    <Unit name="m/s"><BaseUnit m="1" s="-1"/></Unit>
    <Unit name="m/s2"><BaseUnit m="1" s="-2"/></Unit>
    <Unit name="rad/s"><BaseUnit s="-1" rad="1"/></Unit>
    <Unit name="rad/s2"><BaseUnit s="-2" rad="1"/></Unit>
    <Unit name="N"><BaseUnit kg="1" m="1" s="-2"/></Unit>
    <Unit name="N.m"><BaseUnit kg="1" m="2" s="-2"/></Unit>
    <Unit name="kg.m"><BaseUnit kg="1" m="1"/></Unit>
    <Unit name="kg.m2"><BaseUnit kg="1" m="2"/></Unit>
  </UnitDefinitions>
  <LogCategories><Category name="logStatusWarning"/><Category name="logStatusError"/></LogCategories>
  <DefaultExperiment startTime="0" stopTime="100" stepSize="0.01"/>
  <ModelVariables>
{variables}  </ModelVariables>
  <ModelStructure>
    <Outputs>
{outputs}    </Outputs>
    <Derivatives>
{derivatives}    </Derivatives>
    <InitialUnknowns>
{unknowns}    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
)";

/// The lists of the description. A variable's index is its place among them, from 1.
class Lists {
 public:
  explicit Lists(const offline::TableImage& table) : table_(table) {}

  void add_named(unsigned first, unsigned end) {
    for (unsigned i = first; i < end; ++i)
      add_real(fmu::variable(i).name, fmu::reference_of(i), fmu::variable(i).unit, fmu::variable(i).description);
  }

  void add_real(std::string_view name, unsigned reference, std::string_view unit, std::string_view description) {
    const fmu::Role role = fmu::role_of(table_.view(), reference);
    const fmu::Setting setting = fmu::setting_of(table_.view(), reference);
    std::string more = fmt::format(R"( start="{}")", setting.start);
    if (setting.is_bounded) more += fmt::format(R"( min="{}" max="{}")", setting.least, setting.most);
    if (role == fmu::Role::state) more += fmt::format(R"( nominal="{:g}")", fmu::nominal_state(table_.header()));
    if (role == fmu::Role::derivative) more = fmt::format(R"( derivative="{}")", index_);
    if (role == fmu::Role::output) more.clear();
    constexpr std::array kinds{"",
                               R"(causality="parameter" variability="fixed")",
                               R"(causality="input")",
                               R"(causality="output")",
                               R"(causality="local" initial="exact")",
                               R"(causality="local")"};
    add(name, reference, description, kinds.at(static_cast<std::size_t>(role)),
        fmt::format(R"(<Real unit="{}"{}/>)", unit, more));
    if (role == fmu::Role::derivative) add_unknown(derivatives, "");
    if (role == fmu::Role::output) add_unknown(outputs, dependencies_of(reference));
  }

  void add_integer(std::string_view name, unsigned reference, std::string_view description) {
    add(name, reference, description, R"(causality="output" variability="discrete")", "<Integer/>");
    add_unknown(outputs, "");
  }

  void add_dispersions(bool is_axial, unsigned mode) {
    constexpr std::array names{"frequency_factor", "mass_factor", "damping_factor", "height_offset"};
    for (unsigned item = 0; item < (is_axial ? 3U : 4U); ++item) {
      add_real(fmt::format("{}{}_{}", is_axial ? "axial_" : "", names.at(item), mode + 1),
               fmu::mode_reference(fmu::first_dispersion, is_axial, mode, item), item < 3 ? "1" : "m",
               "A dispersion of this mode");
    }
  }

  void add_states(bool is_axial, unsigned mode) {
    constexpr std::array units{"m", "m/s", "m/s2"};
    for (unsigned item = 0; item < (is_axial ? 2U : 4U); ++item) {
      const std::string name = fmt::format("modal_{}_{}_{}", item % 2 == 0 ? "position" : "rate", mode + 1,
                                           is_axial   ? 'z'
                                           : item < 2 ? 'x'
                                                      : 'y');
      add_real(name, fmu::mode_reference(fmu::first_state, is_axial, mode, item), units.at(item % 2),
               "A state, in the tank's axes, scaled to the liquid's mass at the start");
      add_real("der_" + name, fmu::mode_reference(fmu::first_derivative, is_axial, mode, item), units.at(item % 2 + 1),
               "Its derivative, in Model Exchange");
    }
  }

  void add_bulk_motion() {
    constexpr std::array axes{'x', 'y', 'z'};
    for (unsigned i = 0; i < 2; ++i)
      add_real(fmt::format("angular_velocity_{}", axes.at(i)), fmu::angular_velocity_x + i, "rad/s",
               "Of the tank, as the step starts; for co-simulation");
    add_real("angular_acceleration_z", fmu::angular_acceleration_z, "rad/s2", "Of the tank; for co-simulation");
    add_real("starts_balanced", fmu::starts_balanced, "1",
             "If not 0, a co-simulation starts at rest under its first inputs");
    for (unsigned i = 0; i < 3; ++i)
      add_real(fmt::format("centre_of_mass_{}", axes.at(i)), fmu::centre_of_mass + i, "m",
               "The liquid's centroid, from the tank's origin");
    for (unsigned row = 0, reference = fmu::mass_matrix; row < 6; ++row) {
      for (unsigned column = row; column < 6; ++column)
        add_real(fmt::format("mass_matrix_{}_{}", row + 1, column + 1), reference++,
                 std::array{"kg", "kg.m", "kg.m2"}.at(row / 3 + column / 3),
                 "Symmetric. The loads are rest_* less this times the specific force and the angular acceleration");
    }
  }

  std::string variables;
  std::string outputs;
  std::string derivatives;
  std::string unknowns;

 private:
  void add(std::string_view name, unsigned reference, std::string_view description, std::string_view kind,
           const std::string& type) {
    variables += fmt::format(
        "    <ScalarVariable name=\"{}\" valueReference=\"{}\" {}\n      description=\"{}\">{}</ScalarVariable>\n",
        name, reference, kind, description, type);
    ++index_;
  }

  void add_unknown(std::string& list, const std::string& dependencies) {
    list += fmt::format("      <Unknown index=\"{}\"{}/>\n", index_, dependencies);
    unknowns += fmt::format("      <Unknown index=\"{}\"/>\n", index_);
  }

  /// In Model Exchange the whole loads follow every input at once, and the other outputs only the two that set the
  /// model, so a vehicle that takes rest_* has no algebraic loop. held_* is then rest_*, and the counts follow none.
  [[nodiscard]] std::string dependencies_of(unsigned reference) const {
    if (reference >= fmu::force && reference < fmu::centre_of_mass_shift) return "";
    if (reference >= fmu::exchange_count && reference < fmu::named_end) return R"( dependencies="")";
    const microslosh_table_header& header = table_.header();
    std::vector<unsigned> indices{fmu::axial_acceleration + 1, fmu::liquid_mass + 1};
    const unsigned before_states = fmu::named_reals + 2 + 6 * header.lateral_modes + 4 * header.axial_modes;
    for (unsigned i = 0; i < 4 * header.lateral_modes + 2 * header.axial_modes; ++i)
      indices.push_back(before_states + 2 * i + 1);
    return fmt::format(R"( dependencies="{}")", fmt::join(indices, " "));
  }

  const offline::TableImage& table_;
  int index_ = 0;
};

}  // namespace

std::string fmi_description(const offline::GeneratedTable& table) {
  const microslosh_table_header& header = table.image.header();
  Lists lists(table.image);
  lists.add_named(0, fmu::first_block);
  for (unsigned axis = 0; axis < 3; ++axis) {
    for (unsigned n = 0; n < (axis == 2 ? header.axial_modes : header.lateral_modes); ++n)
      lists.add_real(fmt::format("slosh_{}_{}", n + 1, std::array{'x', 'y', 'z'}.at(axis)),
                     fmu::displacement_reference(axis, n), "m", "Displacement of a slosh mass");
  }
  lists.add_integer("status", fmu::status_reference,
                    "As microslosh::Status: 0 is ok, 1 to 8 are limits of the table, 9 is amplitude_high, 10 "
                    "near_ring, and 11 bulk_motion");
  lists.add_integer("limits", fmu::limits_reference, "The sum of 2 to the power of each status that holds");
  lists.add_named(fmu::first_block, fmu::named_reals);
  for (const auto add : {&Lists::add_dispersions, &Lists::add_states}) {
    for (unsigned n = 0; n < header.lateral_modes; ++n) (lists.*add)(false, n);
    for (unsigned n = 0; n < header.axial_modes; ++n) (lists.*add)(true, n);
  }
  if (has_bulk_motion(table.image.view())) lists.add_bulk_motion();
  return fmt::format(document, fmt::arg("name", table.spec.name), fmt::arg("guid", fmu::Guid(header).text),
                     fmt::arg("variables", lists.variables), fmt::arg("outputs", lists.outputs),
                     fmt::arg("derivatives", lists.derivatives), fmt::arg("unknowns", lists.unknowns));
}

}  // namespace microslosh::cli
