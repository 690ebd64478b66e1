#include "fmi_description.hpp"

#include <fmt/format.h>

#include <array>

#include "../fmu/variables.hpp"

namespace microslosh::cli {
namespace {

constexpr std::string_view document = R"(<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="{name}" guid="{guid}"
  description="Propellant slosh in a tank. The frame is the tank's: z along its axis, from its lowest point. The sources are C++11."
  generationTool="microslosh" variableNamingConvention="flat" numberOfEventIndicators="0">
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
    <Unit name="m/s2"><BaseUnit m="1" s="-2"/></Unit>
    <Unit name="rad/s"><BaseUnit s="-1" rad="1"/></Unit>
    <Unit name="rad/s2"><BaseUnit s="-2" rad="1"/></Unit>
    <Unit name="N"><BaseUnit kg="1" m="1" s="-2"/></Unit>
    <Unit name="N.m"><BaseUnit kg="1" m="2" s="-2"/></Unit>
    <Unit name="kg.m2"><BaseUnit kg="1" m="2"/></Unit>
  </UnitDefinitions>
  <LogCategories><Category name="logStatusWarning"/><Category name="logStatusError"/></LogCategories>
  <DefaultExperiment startTime="0" stopTime="100" stepSize="0.01"/>
  <ModelVariables>
{variables}  </ModelVariables>
  <ModelStructure>
    <Outputs>
{outputs}    </Outputs>
    <InitialUnknowns>
{unknowns}    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
)";

}  // namespace

std::string fmi_description(const offline::GeneratedTable& table) {
  std::string variables;
  std::string outputs;
  std::string unknowns;
  int index = 0;
  const auto add = [&](std::string_view name, unsigned reference, std::string_view description, std::string_view role,
                       const std::string& type) {
    variables += fmt::format(
        "    <ScalarVariable name=\"{}\" valueReference=\"{}\" {}\n      description=\"{}\">{}</ScalarVariable>\n",
        name, reference, role, description, type);
    ++index;
    if (role.find("output") == std::string_view::npos) return;
    // After a step, outputs do not change with the inputs until the next step. At the start they do.
    outputs += fmt::format("      <Unknown index=\"{}\" dependencies=\"\"/>\n", index);
    unknowns += fmt::format("      <Unknown index=\"{}\"/>\n", index);
  };
  constexpr std::string_view output = R"(causality="output")";

  const microslosh_table_header& header = table.image.header();
  const auto add_reals = [&](unsigned first, unsigned end) {
    for (unsigned i = first; i < end; ++i) {
      const unsigned reference = fmu::reference_of(i);
      const fmu::Role role = fmu::role_of(reference);
      const fmu::Setting setting = fmu::setting_of(table.image.view(), reference);
      const std::string range =
          setting.is_bounded ? fmt::format(R"( min="{}" max="{}")", setting.least, setting.most) : "";
      add(fmu::variable(i).name, reference, fmu::variable(i).description,
          role == fmu::Role::parameter ? R"(causality="parameter" variability="fixed")"
          : role == fmu::Role::input   ? R"(causality="input")"
                                       : output,
          fmt::format("<Real unit=\"{}\"{}/>", fmu::variable(i).unit,
                      role == fmu::Role::output ? "" : fmt::format(" start=\"{}\"{}", setting.start, range)));
    }
  };
  add_reals(0, fmu::first_block);
  for (unsigned axis = 0; axis < 3; ++axis) {
    for (unsigned n = 0; n < (axis == 2 ? header.axial_modes : header.lateral_modes); ++n) {
      add(fmt::format("slosh_{}_{}", n + 1, std::array{'x', 'y', 'z'}.at(axis)), fmu::displacement_reference(axis, n),
          "Displacement of a slosh mass", output, R"(<Real unit="m"/>)");
    }
  }
  constexpr std::string_view integer = R"(causality="output" variability="discrete")";
  add("status", fmu::status_reference,
      "As microslosh::Status: 0 is ok, 1 to 8 are limits of the table, and 9 is amplitude_high", integer, "<Integer/>");
  add("limits", fmu::limits_reference, "The sum of 2 to the power of each status that holds", integer, "<Integer/>");
  add_reals(fmu::first_block, fmu::named_reals);
  return fmt::format(document, fmt::arg("name", table.spec.name), fmt::arg("guid", fmu::Guid(header).text),
                     fmt::arg("variables", variables), fmt::arg("outputs", outputs), fmt::arg("unknowns", unknowns));
}

}  // namespace microslosh::cli
