#include "microslosh/report/design_report.hpp"
#include "microslosh/report/gnuplot.hpp"
#include "microslosh/report/html.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("report");

TEST_CASE("a user's text stays text in a figure") {
  const Scratch scratch;
  const std::string touch = "touch " + (scratch / "made").string();
  const std::string text = "a' ; system('" + touch + "') \"`" + touch + "`\" @m\n!" + touch + " <b>&x_1";
  const Drawing drawing = render_svg({text, 1, {{text, {text}, {text}, {{text, 0, Stroke::solid, {{0, 1}, {1, 2}}}}}}});
  REQUIRE(drawing.problem == "");
  CHECK(scratch.names().empty());
  check_mentions(drawing.svg, {"`touch ", "&lt;b>&amp;x_1"});
}

TEST_CASE("a user's text stays text in HTML") {
  CHECK(html_escaped("<a href=\"x\">&'") == "&lt;a href=&quot;x&quot;&gt;&amp;&#39;");
  CHECK(html_table({{"<b>"}, {"&"}}).find("<th>&lt;b&gt;</th></tr>\n<tr><td>&amp;</td>") != std::string::npos);
}

TEST_CASE("every study draws, also with gaps and single values") {
  const StudyParameters few{{0, 100, 180}, {-0.5, 3}, {0.5}, {1}};
  const StudyParameters one{{90}, {0}, {1}, {0}, {4}};
  for (const Study& study : {branches_study(few), regime_map_study(few), operator_split_study(few), meniscus_study(few),
                             mode_shapes_study(few), convergence_study(few), branches_study(one),
                             operator_split_study(one), meniscus_study(one), mode_shapes_study(one),
                             convergence_study(one), regime_map_study({{89.9, 90}, {1e3, 1e6}, {1}, {1}})}) {
    INFO(study.name);
    CHECK(render_svg(study.figure.value()).problem == "");
  }
}

TEST_CASE("the report is one page that needs nothing else, for any box") {
  TableSpec si{"si", {2, 20}, {}, {}};
  si.set_envelope({{0.25, liquid_presets().front().liquid}, {-1e-4, 0.01}, {5, 60}});
  si.axial_modes = 1;
  si.other_orders = {2};
  for (const TableSpec& spec : {si, {"point", {3, 3}, {0, 0}, {1, 1}}, {"line", {0, 180}, {1e8, 1e8}, {0.1, 0.1}}}) {
    const Delivery report = design_report(generate_table(spec));
    CHECK(report.warnings.empty());
    const std::string& page = report.files.at(0).text;
    check_mentions(page, {"<svg", "name = &quot;" + spec.name, "largest error", "Assumptions", "flat theory",
                          "microslosh::tables::" + spec.name, spec.envelope ? "slosh mass [kg]" : "slosh mass [M]"});
    for (const char* const absent : {"<script", "<link", "<img", "<?xml", ">nan<", ">inf<"})
      CHECK(page.find(absent) == std::string::npos);
  }
}
