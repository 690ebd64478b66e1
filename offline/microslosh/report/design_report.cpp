#include "microslosh/report/design_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/formats/header/header_file.hpp"
#include "microslosh/formats/spec/spec_text.hpp"
#include "microslosh/formats/text/data_table.hpp"
#include "microslosh/report/band_survey.hpp"
#include "microslosh/report/gnuplot.hpp"
#include "microslosh/report/html.hpp"
#include "microslosh/report/measured_survey.hpp"
#include "microslosh/report/ring_survey.hpp"
#include "microslosh/report/settling_map.hpp"
#include "microslosh/report/table_survey.hpp"
#include "microslosh/table/measured/measured_tank.hpp"
#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {
namespace {

constexpr std::string_view page = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Slosh model: {name}</title>
<style>
body {{ font: 16px/1.5 sans-serif; color: #1a1a1a; background: #fff; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }}
h2 {{ border-bottom: 1px solid #ccc; margin-top: 2rem; }}
pre {{ background: #f4f4f4; padding: 0.8rem; overflow-x: auto; font-size: 14px; }}
.wide {{ overflow-x: auto; }}
table {{ border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }}
th, td {{ border-bottom: 1px solid #ddd; padding: 0.15rem 0.6rem; text-align: right; }}
figure {{ margin: 1rem 0; break-inside: avoid; }}
svg {{ width: 100%; height: auto; }}
</style>
</head>
<body>
<h1>Slosh model: {name}</h1>
<p>{summary}</p>
{warnings}<h2>Spec</h2>
<pre>{spec}</pre>
{body}<h2>Using the header</h2>
<pre>{usage}</pre>
</body>
</html>
)";

constexpr std::string_view measured_body = R"(<h2>The rows</h2>
<p>Curves are read from the table, through the flight runtime, and stop where its status is not ok. The bare tank has the same
shape and liquid, and no diaphragm, vane or ring; its damping is the wall's alone.</p>
{figures}{left_out}{values}
{studies}<h2>Assumptions</h2>
<ul>
<li>Each value is linear in the liquid's mass between the rows, and the square of a frequency is linear in the acceleration.</li>
<li>The data hold for a displacement of the slosh mass of up to {displacement:.3g} m. Past that the status is amplitude_high.</li>
{assumptions}</ul>
)";

constexpr std::string_view solved_body = R"(<h2>The tank</h2>
<p>Each lateral mode is a mass on a spring. The rest of the liquid moves with the tank. Heights are above the tank's lowest point, and
may lie outside the liquid. R is the radius, and M the liquid's mass.</p>
{tank}
{map}<h2>Across the envelope</h2>
<p>Every value is read from the table, through the flight runtime. Curves stop where the table does, and break where the model
jumps. {flat}</p>
{envelope}
<p>At the corners and between them. The first five values are of the first lateral mode, and the rest are the
frequencies of the other modes.</p>
{values}
{studies}<h2>Measured errors and size</h2>
<p>{size}</p>
{errors}
<p>Errors of slosh masses and their moments are over the total lateral slosh mass, and those of their inertias over
the sum of those inertias and masses. Those of the fixed mass are over the whole liquid's mass, moment and inertia.
That of min_fill is in radii, that of an eigenvalue over at least 0.1, and the others are relative.
They are the table's errors against the solver, and not the model's against a real tank.</p>
<h2>Assumptions</h2>
<ul>
<li>The tank is rigid, with its axis along the thrust, and has no vanes or diaphragm. {shape}</li>
<li>The modes are linear and inviscid. Past an RMS wave height of 15% of the radius or the depth, the status is amplitude_high.</li>
<li>The contact line is {contact_line}. A real one lies between free and pinned, so bracket it with both.</li>
<li>The wall's damping counts only the viscous layers on wall and floor. It is a lower bound: measured values are 1.25 to 3.4 times as large.</li>
<li>The acceleration along the axis and the liquid's mass change slowly against a slosh period. The tank does not spin.</li>
</ul>
)";

constexpr std::string_view si_usage = R"(const auto& table = microslosh::tables::{0};
auto tank = microslosh::tank_of(table);  // with a contact angle of {1:g} deg
const auto model = microslosh::slosh_model(table, tank, liquid_mass_kg, axial_acceleration_m_s2);
if (model.status == microslosh::Status::ok) use(model.lateral[0].frequency_hz, model.lateral[0].mass_kg);)";

constexpr std::string_view dimensionless_usage =
    R"(const auto r = microslosh::lookup(microslosh::tables::{0}, {{contact_angle_deg, bond, fill}});
if (r.status == microslosh::Status::ok) use(r.lateral[0].eigenvalue, r.lateral[0].mass, r.lateral[0].height);)";

std::string usage(const TableSpec& spec) {
  return fmt::format("#include <microslosh/microslosh.hpp>\n#include \"{}.hpp\"\n\n", spec.name) +
         fmt::format(fmt::runtime(spec.envelope ? si_usage : dimensionless_usage), spec.name,
                     spec.contact_angle_deg.least);
}

std::string summary(const TableSpec& spec, const DataTable& values) {
  const auto range_of = [&](std::size_t column) {
    const auto [least, most] = std::minmax_element(values.rows.begin(), values.rows.end(),
                                                   [&](const auto& a, const auto& b) { return a[column] < b[column]; });
    return Range{(*least)[column], (*most)[column]};
  };
  const Range frequency = range_of(3);
  const Range flat_error = range_of(7);
  if (spec.wall) {
    const double full = spec.wall->full_fill();
    return fmt::format(
        "The table is for {}, and spans a contact angle of {} deg, Bond numbers of {} and fill fractions of {}. At the "
        "points listed below, "
        "the first lateral frequency runs from {:.3g} to {:.3g} {}.",
        spec.wall->description(), range_text(spec.contact_angle_deg), range_text(spec.bond),
        range_text({spec.fill.least / full, spec.fill.most / full}), frequency.least, frequency.most,
        spec.envelope ? "Hz" : "times √(σ/ρR³) rad/s");
  }
  const double critical = critical_bond(most_curved_angle(spec.contact_angle_deg));
  return fmt::format(
      "The table covers a contact angle of {} deg, Bond numbers of {} and a fill of {}. At the points listed below, "
      "the "
      "first lateral frequency runs from {:.3g} to {:.3g} {}, and flat-surface theory would be off by up to {:.1f}%. "
      "With a free contact line the surface gives way at Bo = {:.3g}{}.",
      range_text(spec.contact_angle_deg), range_text(spec.bond), range_text(spec.fill), frequency.least, frequency.most,
      spec.envelope ? "Hz" : "times √(σ/ρR³) rad/s", std::max(-flat_error.least, flat_error.most), critical,
      spec.envelope
          ? fmt::format(", an acceleration of {:.3g} m/s²", critical / spec.envelope->tank.bond_per_acceleration())
          : "");
}

std::string values_table(const DataTable& values) { return html_table(table_cells(values, 4)); }

std::string errors_table(const TableErrors& errors) {
  std::vector<std::vector<std::string>> rows{{"quantity", "largest error", "bound", "at angle [deg]", "Bo", "fill"}};
  for (const QuantityError& entry : errors.promised()) {
    rows.push_back({std::string(entry.name), fmt::format("{:.1e}", entry.error), fmt::format("{:.1e}", entry.bound),
                    fmt::format("{:.4g}", entry.at.contact_angle_deg), fmt::format("{:.4g}", entry.at.bond),
                    fmt::format("{:.4g}", entry.at.fill)});
  }
  return html_table(rows);
}

constexpr std::string_view rings_section = R"(<h2>The rings' damping</h2>
<p>{}</p>
{}<p>The curve has a gap wherever a ring is near the surface, which no linear model covers. The rings' damping grows as the 2/3 power
of the wave. Trust it to a factor of 1.5 under thrust; no data test it in low gravity. The figures above show the wall's alone.</p>
)";

constexpr std::string_view bands_section = R"(<h2>Uncertainty</h2>
{}<p>Each cause by itself, with the one that moves the frequency most first. A figure is the band's width over its middle, as the
median over the liquid's masses.</p>
{}
)";

std::string further_sections(const GeneratedTable& table, std::optional<double> wave_height,
                             const GenerateOptions& options, const std::function<std::string(const Figure&)>& drawn) {
  std::string text;
  if (table.spec.has_rings()) {
    const RingSurvey rings(table, wave_height);
    text +=
        fmt::format(rings_section, html_escaped(rings.summary), rings.figure.panels.empty() ? "" : drawn(rings.figure));
  }
  if (table.spec.uncertainty) {
    const BandSurvey bands(table, wave_height.value_or(0) * table.spec.envelope.value().tank.radius_m, options);
    text += fmt::format(bands_section, drawn(bands.figure), html_table(bands.ranking));
  }
  return text;
}

using Drawer = std::function<std::string(const Figure&)>;

struct ReportParts {
  std::string summary;
  std::string body;
};

std::string left_out_text(const GeneratedTable& table) {
  std::string text;
  for (const std::string& line : table.left_out) text += fmt::format("<p>Left out {}.</p>\n", html_escaped(line));
  return text;
}

ReportParts measured_parts(const GeneratedTable& table, const std::string& studies, const Drawer& drawn) {
  const MeasuredTank& tank = *table.spec.measured;
  const MeasuredSurvey survey(table);
  std::string figures;
  for (const Figure& figure : survey.figures) figures += drawn(figure);
  std::string assumptions;
  for (const std::string& line : tank.assumptions)
    assumptions += fmt::format("<li>Assumed: {}.</li>\n", html_escaped(line));
  return {fmt::format("The values are the user's, from measured rows at {} loads of {:.4g} to {:.4g} kg. No solver has "
                      "checked them. The "
                      "table is {} bytes, with the CRC 0x{:08X}, and gives the rows back to {:.0e}.",
                      tank.loads.size(), tank.loads.front().liquid_mass_kg, tank.loads.back().liquid_mass_kg,
                      table.image.bytes().size(), table.image.header().crc, table.spec.tolerance),
          fmt::format(measured_body, fmt::arg("figures", figures), fmt::arg("left_out", left_out_text(table)),
                      fmt::arg("values", values_table(survey.values)), fmt::arg("studies", studies),
                      fmt::arg("displacement", tank.most_displacement_m), fmt::arg("assumptions", assumptions))};
}

ReportParts solved_parts(const GeneratedTable& table, const std::string& studies, const Drawer& drawn) {
  const TableSpec& spec = table.spec;
  const TableSurvey survey(table);
  const std::string tank = drawn(survey.tank_figure());
  std::string map;
  if (spec.wall && !spec.bond.is_single() && !spec.fill.is_single())
    map = drawn(settling_map(table, most_curved_angle(spec.contact_angle_deg)));
  map += left_out_text(table);
  if (!map.empty()) map.insert(0, "<h2>Where the liquid is settled</h2>\n");
  std::string envelope;
  for (const Figure& figure : survey.envelope_figures()) envelope += drawn(figure);
  const DataTable values = survey.envelope_table();
  const std::string size = fmt::format(
      "The table is {} bytes of constant data, on {} nodes, with the CRC 0x{:08X}. It was checked against the "
      "solver at {} points outside its fit, edges and corners included.",
      table.image.bytes().size(), nodes_text(table.image), table.image.header().crc, table.errors.points());
  return {
      summary(spec, values),
      fmt::format(
          solved_body, fmt::arg("studies", studies), fmt::arg("tank", tank), fmt::arg("map", map),
          fmt::arg("flat", spec.wall
                               ? "The shift is that of the first frequency from a flat surface's in this same tank."
                               : "A positive error of flat theory is a first frequency that it puts too high."),
          fmt::arg("shape", spec.wall ? "The liquid lies at its bottom, in one body."
                                      : "It is a cylinder with a flat floor, and the liquid does not reach its lid."),
          fmt::arg("envelope", envelope), fmt::arg("values", values_table(values)), fmt::arg("size", size),
          fmt::arg("errors", errors_table(table.errors)), fmt::arg("contact_line", name_of(spec.contact_line)))};
}

}  // namespace

Delivery design_report(const GeneratedTable& table) { return design_report(table, std::nullopt, {}); }

Delivery design_report(const GeneratedTable& table, std::optional<double> wave_height, const GenerateOptions& options) {
  const TableSpec& spec = table.spec;
  Delivery delivery;
  int figures = 0;
  const Drawer drawn = [&](const Figure& figure) {
    const auto [svg, problem] = render_svg(figure);
    if (problem.empty()) return "<figure>" + inline_svg(svg, fmt::format("figure{}-", ++figures)) + "</figure>\n";
    delivery.warnings = {problem};
    return fmt::format("<p><em>Here {}.</em></p>\n", html_escaped(problem));
  };
  std::string warnings;
  for (const std::string& warning : table.warnings)
    warnings += fmt::format("<p><strong>Warning:</strong> {}.</p>\n", html_escaped(warning));
  const std::string studies = further_sections(table, wave_height, options, drawn);
  const ReportParts parts = (spec.measured ? measured_parts : solved_parts)(table, studies, drawn);
  delivery.files.push_back(
      {spec.name + ".html",
       fmt::format(page, fmt::arg("name", html_escaped(spec.name)), fmt::arg("summary", html_escaped(parts.summary)),
                   fmt::arg("spec", html_escaped(spec_text(spec))), fmt::arg("warnings", warnings),
                   fmt::arg("body", parts.body), fmt::arg("usage", html_escaped(usage(spec))))});
  return delivery;
}

}  // namespace microslosh::offline
