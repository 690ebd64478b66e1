#include <algorithm>

#include "microslosh/formats/cases/cases_file.hpp"
#include "microslosh/formats/exchange/motion_file.hpp"
#include "microslosh/formats/text/csv_reader.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;
using namespace std::string_literals;

TEST_SUITE_BEGIN("formats");

namespace {

std::string header() { return "contact_angle_deg,bond,fill\n"; }
std::vector<CaseRow> cases(const std::string& bytes) { return read_cases(decode_text("cases.csv", bytes)); }
MotionFile motion(const std::string& bytes) { return read_motion(decode_text("motion.csv", bytes)); }

std::string widened(const std::string& text, int width, bool big_endian) {
  std::string bytes;
  for (const char c : text) bytes += big_endian ? std::string(width - 1, '\0') + c : c + std::string(width - 1, '\0');
  return bytes;
}

}  // namespace

TEST_CASE("a cases file means the same however it was saved") {
  const std::string plain = header() + "5,-0.3,1.25\n";
  for (const std::string& bytes : {
           plain,
           "\xEF\xBB\xBF" + plain,
           "\xFF\xFE" + widened(plain, 2, false),
           "\xFE\xFF" + widened(plain, 2, true),
           widened(plain, 2, false),
           "\xFF\xFE\0\0"s + widened(plain, 4, false),
           "R\xE9servoir \x80 \xB0\n" + plain,
           "contact_angle_deg,bond,fill\r\n5,-0.3,1.25\r\n\x1A"s,
           "contact_angle_deg,bond,fill\r5,-0.3,1.25"s,
           "sep=;\ncontact_angle_deg;bond;fill\n5;-0,3;1,250\n"s,
           "contact_angle_deg\tbond\tfill\n5\t-0,3\t1,25\n"s,
           "contact_angle_deg\tbond\tfill\n5\t-3e-1\t1.250\n"s,
           "\"contact_angle_deg\", \"bond\" ,fill\n\"5\" , \"-0,3\",\" 1,25 \"\n"s,
           "Tank 12\" study, rev B\n,,\n\n" + header() +
               "\n,,\n# a remark\n+5.0,\xE2\x88\x92"
               "0.3,1.25\xC2\xA0\n\n",
           "Note,FILL,Bond,Contact Angle deg,\n\"two\nlines, quoted\",1.25,-0.3,5,\n"s,
           "contact_angle_deg,bond,fill,contact_line,m\n5,-0.3,1.25,,\n"s,
           "contact_angle_deg,bond,fill,contact_line,m\n5,-0.3,1.25,FREE,1.0\n"s,
       }) {
    INFO(bytes);
    const std::vector<CaseRow> rows = cases(bytes);
    REQUIRE(rows.size() == 1);
    const Case& problem = rows[0].request.problem;
    CHECK(rows[0].fault.empty());
    CHECK(problem.contact_angle_deg == 5);
    CHECK(problem.bond == -0.3);
    CHECK(problem.fill == 1.25);
    CHECK(problem.contact_line == ContactLine::free);
    CHECK(problem.azimuthal_order == 1);
  }
}

TEST_CASE("a bad row keeps its line and its cause, and the others are read") {
  const std::vector<CaseRow> rows = cases(header() + "5,x,1\n\n5,1\n5,0,3,1\n5,nan,1\n5,\"1,000\",1\n5,1,2\n5,\"1\n");
  REQUIRE(rows.size() == 7);
  check_mentions(rows[0].fault, {"bond = \"x\"", "not a number"});
  CHECK(rows[1].line == 4);
  check_mentions(rows[1].fault, {"fill is empty"});
  check_mentions(rows[2].fault, {"4 values", "decimal comma"});
  check_mentions(rows[3].fault, {"finite"});
  check_mentions(rows[4].fault, {"1,000", "ambiguous"});
  CHECK(rows[5].request.problem.fill == 2);
  check_mentions(rows[6].fault, {"quote is never closed"});
}

TEST_CASE("a spreadsheet's error in the first column is a bad row, not a comment") {
  check_mentions(cases(header() + "#DIV/0!,1,1\n").at(0).fault, {"#DIV/0!", "not a number"});
}

TEST_CASE("a thousands separator is never taken for a decimal mark") {
  const auto bond_of = [](const std::string& row) { return cases("contact_angle_deg;bond;fill\n" + row).front(); };
  check_mentions(bond_of("5;10.000;1,5").fault, {"ambiguous"});
  check_mentions(bond_of("5;10.000;1").fault, {"ambiguous"});
  check_mentions(bond_of("5;10,000;1.5").fault, {"ambiguous"});
  check_mentions(bond_of("5;1.000,5;1").fault, {"not a number"});
  CHECK(bond_of("5;10.125;1.5").request.problem.bond == 10.125);
  CHECK(bond_of("5;0.125;1").request.problem.bond == 0.125);
}

TEST_CASE("a file that is not a table of cases is refused whole") {
  const auto refused = [](const std::string& bytes, std::initializer_list<std::string> parts) {
    check_throws<InputError>([&] { cases(bytes); }, parts);
  };
  refused("", {"cases.csv:1", "no header", "contact_angle_deg"});
  refused(header(), {"no cases"});
  refused("title\ncontact_angle_deg,fill\n1,1", {"cases.csv:2", "bond", "missing"});
  refused("contact_angle,bond,fill\n1,1,1", {"contact_angle", "no unit", "deg, rad"});
  refused("contact_angle_deg,bond,fill,contactline\n1,1,1,pinned", {"Did you mean contact_line?"});
  refused("contact_angle_deg,bond,fill,Bond\n1,1,1,2", {"bond is there twice"});
  refused("contact_angle_deg,bond,fill,liquid_mass_kg\n1,1,1,2", {"only one of"});
  refused("PK\x03\x04\0\0 and more of a zip archive"s, {"not a text file", "CSV"});
  refused(header() + std::string(max_csv_lines, '\n'), {"limit of 5000000 lines"});
  refused(header() + std::string(2'000'000, '1'), {"cases.csv:2", "limit"});
  refused("contact_angle_deg,bond,fill" + std::string(20000, ','), {"limit of 10000 columns"});
}

TEST_CASE("a motion file") {
  const std::string names = "time_s;axial_acceleration_m_s2;liquid_mass_kg";
  const MotionFile file = motion(names + ";Acceleration_Y_m_s2;ax\n0;0,1;60;0;1\n2,5;0,1;59;-1e-3;1\n");
  CHECK(file.samples.at(1).time_s == 2.5);
  CHECK(file.samples.at(1).acceleration_y_m_s2 == -1e-3);
  check_mentions(file.warnings.at(0), {"\"ax\" is not used", "acceleration_x_m_s2"});
  check_throws<InputError>([&] { motion(names + "\n1;0;60\n0;0;60\n"); }, {"motion.csv:3", "time_s = 0 is before"});
  check_throws<InputError>([&] { motion(names + "\n1;0;-60\n"); }, {"motion.csv:2", "liquid_mass_kg = -60"});
}

TEST_CASE("lists of values") {
  CHECK(parse_values("x", "1,0:10:3") == std::vector<double>{1, 0, 5, 10});
  CHECK(parse_values("x", "1:100:3:log") == std::vector<double>{1, 10, 100});
  for (const char* text : {"", "1:2", "0:1:5:log", "1:2:1", "1:2:3:lin", "a"})
    CHECK_THROWS_AS(parse_values("x", text), InputError);
}
