#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/formats/spec/spec_text.hpp"
#include "microslosh/numerics/errors.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("formats");

namespace {

TableSpec parsed(const std::string& text) { return parse_spec({"spec.toml", text}); }

std::string domain(const std::string& angle = "3", const std::string& bond = "[0, 200]",
                   const std::string& fill = "[0.05, 10]") {
  return "name = \"demo\"\n[domain]\ncontact_angle_deg = " + angle + "\nbond = " + bond + "\nfill = " + fill + "\n";
}

std::string tank(const std::string& liquid = "preset = \"Hydrazine\"", const std::string& g = "[0, 1]",
                 const std::string& mass = "50") {
  return "name = \"demo\"\n[tank]\nradius_m = 0.25\ncontact_angle_deg = 0\n[liquid]\n" + liquid +
         "\n[envelope]\naxial_acceleration_m_s2 = " + g + "\nliquid_mass_kg = " + mass + "\n";
}

void refused(const std::string& text, std::initializer_list<std::string> parts) {
  check_throws<InputError>([&] { parsed(text); }, parts);
}

}  // namespace

TEST_CASE("[table] is optional, and an axis may be one value") {
  const TableSpec spec = parsed(domain());
  CHECK(spec.contact_angle_deg.is_single());
  CHECK(spec.bond.most == 200);
  CHECK(spec.lateral_modes == 2);
  CHECK(spec.tolerance == 1e-3);
}

TEST_CASE("a spec in SI units gives Bo and the fill") {
  const TableSpec spec = parsed(tank());
  CHECK(relative_error(spec.bond.most, 1003.7 * 0.0625 / 0.06645) < 1e-14);
  CHECK(relative_error(spec.fill.least, 50 / (1003.7 * 3.141592653589793 / 64)) < 1e-14);
  CHECK(parsed(tank("preset = \"LOX\"\ndensity_kg_m3 = 1200")).envelope.value().tank.liquid.density_kg_m3 == 1200);
}

TEST_CASE("a spec written out reads back as itself") {
  for (const std::string& text : {contents(source_path("tests/data/format-1/stored.toml")), starting_spec("a", true),
                                  starting_spec("b", false)}) {
    const std::string written = spec_text(parsed(text));
    CHECK(spec_text(parsed(written)) == written);
  }
  CHECK(spec_text(parsed(starting_spec("demo", true))) == spec_text(parsed(domain())));  // it shows the true defaults
}

TEST_CASE("a misspelt or misplaced key is an error") {
  refused(domain() + "[table]\ntolerence = 1e-4", {"spec.toml:7", "tolerence", "Did you mean tolerance?"});
  refused(domain() + "[tabel]", {"tabel", "Did you mean table?"});
  refused(domain() + "contact_line = \"pinned\"", {"spec.toml:6", "belongs in [table]"});
  refused(tank("preset = \"hydrazin\""), {"hydrazin", "Did you mean hydrazine?"});
  refused(tank("density_kg_m3 = 1000"), {"surface_tension_n_m is missing from [liquid]"});
  refused(domain() + "[tank]", {"either [domain], or [tank]"});
  refused(domain() + "[table]\nother_modes = 2", {"other_orders"});
  refused("", {"name is missing"});
}

TEST_CASE("a bad value is named, with what is allowed") {
  refused(domain("[0, 181]"), {"contact_angle_deg = 181", "0 to 180"});
  refused(domain("3", "[200, 0]"), {"bond = [200, 0]", "reversed"});
  refused(domain("3", "[0, 1, 2]"), {"spec.toml:4", "bond = [0, 1, 2]", "[least, most]"});
  refused(domain("3", "nan"), {"bond = nan", "finite"});
  refused(domain("\"3\""), {"contact_angle_deg = \"3\""});
  refused(domain("[0, 90]", "[-0.7, 0]"), {"bond = -0.7", "-0.673624", "0.8 of the critical"});
  refused(domain("0", "0", "[0.1, 0.35]"), {"fill = 0.35", "least fill is 0.383333"});
  refused(domain("1") + "[table]\ncontact_line = \"pinned\"", {"2 to 170"});
  refused(domain() + "[table]\nlateral_modes = 2.5", {"lateral_modes = 2.5", "whole number"});
  refused(domain() + "[table]\nother_orders = [1]", {"other_orders", "lateral_modes"});
  refused(domain() + "[table]\ntolerance = 0,001", {"spec.toml:7", "decimal point"});
  refused(domain() + "[table]\nmax_bytes = -1", {"max_bytes = -1", "16777216"});
  refused(tank("preset = \"water\"\ndensity_kg_m3 = -1"), {"density_kg_m3 = -1", "1 to 100000"});
  refused(tank("preset = \"water\"", "[-1, 0]"), {"axial_acceleration_m_s2 = -1", "gives way at -0.00098"});
  refused(tank("preset = \"water\"", "0", "5"), {"liquid_mass_kg = 5", "18.78"});
}

TEST_CASE("the name must be a usable identifier") {
  for (const std::string name :
       {"", "2fast", "my tank", "../up", "class", "a__b", "_a", "linux", "M_PI", "INT8_MAX", "a\\n#error"}) {
    refused("name = \"" + name + "\"" + domain().substr(13), {"name = ", "identifier"});
  }
  CHECK(parsed("name = \"LOX_2\"" + domain().substr(13)).name == "LOX_2");
}

TEST_CASE("text beyond ASCII is fine in a comment, and named where it is not") {
  CHECK(parsed("# 25 °C, 75 µm, 推进剂\n" + domain("\u00A03")).contact_angle_deg.least == 3);
  refused(domain("3°"), {"spec.toml:3", "contact_angle_deg = 3°", "not valid TOML"});
  refused("name = “demo”", {"name = “demo”", "straight quotes"});
  refused("name = \"réservoir\"" + domain().substr(13), {"réservoir", "identifier"});
}

TEST_CASE("nesting is limited") {
  refused("a = " + std::string(5000, '['), {"spec.toml:1", "nested"});
  std::string dotted = "a";
  for (int i = 0; i < 50000; ++i) dotted += ".a";
  refused(dotted + " = 1", {"spec.toml:1", "limit"});
}
