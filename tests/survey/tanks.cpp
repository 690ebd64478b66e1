// Generates the tables of seeded ordinary tanks, and audits each against the solver. tools/survey runs it.
//   survey_tanks FIRST COUNT [POINTS]    or    survey_tanks SPEC...

#include <fmt/format.h>

#include <cmath>
#include <ctime>
#include <string>

#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/numerics/heap.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "microslosh/table/generate.hpp"
#include "support/table_audit.hpp"

namespace {

using namespace microslosh::offline;

std::string segment(const std::string& type, const std::string& keys) {
  return fmt::format("[[shape.segment]]\ntype = \"{}\"\n{}\n", type, keys);
}

/// A bottom of unit radius, or a top.
std::string head(Seeded& random, bool is_bottom) {
  const std::string radius = is_bottom ? "radius = 1\n" : "";
  const double kind = random.share();
  if (kind < 0.25) return segment("dome", radius + "height = 1");
  if (kind < 0.65) return segment("dome", radius + fmt::format("height = {:.3f}", random.between(0.45, 1.2)));
  if (kind < 0.82) return segment("cone", radius + fmt::format("half_angle_deg = {:.1f}", random.between(35, 70)));
  const double crown = random.between(1.5, 2);
  return segment("torispherical", radius + fmt::format("crown_radius = {:.3f}\nknuckle_radius = {:.3f}", crown,
                                                       random.between(0.15, 0.35)));
}

std::string shape_of(int number, Seeded& random) {
  if (number % 7 == 3) {  // a barrel that flares or tapers by a few degrees
    const double radius = random.between(0.9, 1.1);
    const double dome = random.between(0.6, 1) * radius;
    return segment("dome", fmt::format("radius = {}\nheight = {}", radius, dome)) + segment("barrel", "length = 0.8") +
           segment("line", fmt::format("to = [1, {}]", dome + random.between(1.8, 2.8))) + head(random, false);
  }
  const std::string bottom = head(random, true);
  const double barrel = number % 4 == 1 ? random.between(0.05, 0.4) : random.between(0.5, 4);
  return bottom + segment("barrel", fmt::format("length = {:.3f}", barrel)) + head(random, false);
}

/// Tanks 100 to 199: in turn a post, a torus, a common bulkhead, and rings, some of them with a post.
std::string hardware_shape_of(int number, Seeded& random) {
  const double barrel = random.between(1, 3);
  const std::string domes = fmt::format("[shape]\nbottom_dome = {:.3f}\nbarrel = {:.3f}\ntop_dome = {:.3f}\n",
                                        random.between(0.5, 1), barrel, random.between(0.5, 1));
  const std::string post = fmt::format("inner_radius = {:.3f}\n", random.between(0.05, 0.4));
  if (number % 4 == 0) return domes + post;
  if (number % 4 == 1) return fmt::format("[shape]\ntorus = {:.3f}\n", random.between(0.15, 0.42));
  if (number % 4 == 2) {
    const double height = random.between(0.25, 0.8);
    return segment("circle", fmt::format("from = [0, {}]\nto = [1, 0]\nradius = {}", height,
                                         -(1 + height * height) / (2 * height))) +
           segment("barrel", fmt::format("length = {:.3f}", barrel + 0.5)) + head(random, false);
  }
  const int count = 1 + static_cast<int>(random.between(0, 5));
  return domes + (number % 12 == 11 ? post : "") +
         fmt::format("[[shape.ring]]\nheight = {:.3f}\nwidth = {:.3f}\ncount = {}\nspacing = {:.3f}\n",
                     random.between(0.4, 1.1), random.between(0.05, 0.2), count, barrel / count);
}

/// A third are at 0 degrees, one in ten spans a range of angles, and one in five has further modes.
std::string spec_of(int number) {
  Seeded random(1000 + number);
  const std::string shape = number / 100 != 1 ? shape_of(number, random) : hardware_shape_of(number, random);
  const double angle = number % 3 == 0 ? 0 : number % 11 == 1 ? random.between(20, 120) : random.between(0.5, 12);
  const double widest = number % 10 == 9 ? angle + random.between(3, 15) : angle;
  const double most_bond = std::pow(10, random.between(2, 7));
  const double least_fill = random.between(0.01, 0.06);
  return fmt::format(
      "name = \"tank_{}\"\n{}[domain]\ncontact_angle_deg = [{:.3g}, {:.3g}]\nbond = [{:.3g}, {:.3g}]\n"
      "fill_fraction = [{:.3f}, {:.3f}]\n[table]\n{}\n",
      number, shape, angle, widest, number % 8 == 6 ? most_bond / 50 : 0, most_bond, least_fill,
      random.between(0.9, 0.98), number % 5 == 2 ? "lateral_modes = 3\naxial_modes = 2\nother_orders = [2]" : "");
}

/// Processor time, in seconds.
double cost_of(const TableSpec& spec, std::optional<GeneratedTable>& table) {
  const std::clock_t start = std::clock();
  table = generate_table(spec, {.jobs = 1});
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Prints a line, and returns whether the table keeps its promise.
bool survey(const TableSpec& spec, double unit_s, int points) {
  std::optional<GeneratedTable> table;
  try {
    const double cost = cost_of(spec, table) / unit_s;
    const auto report = microslosh::testing::audit_table(table.value().image.view(), spec, points, 7);
    const Range& angles = spec.contact_angle_deg;
    fmt::print(
        "{:<15} {:>4g} to {:<4g} deg, {} modes: {:5.1f} times wetting, {:5.1f} KiB; {} points, at worst {:.2f} of the "
        "bound: {}\n",
        spec.name, angles.least, angles.most, table.value().image.view().source().layout.modes(), cost,
        static_cast<double>(table.value().image.bytes().size()) / 1024, report.points, report.worst_share,
        report.worst);
    if (!report.faults.empty())
      fmt::print("  {} wrong statuses, first: {}\n", report.faults.size(), report.faults.front());
    return report.worst_share <= 1 && report.faults.empty();
  } catch (const std::exception& error) {
    fmt::print("{:<15} failed: {}\n", spec.name, error.what());
    return false;
  }
}

int run(const std::vector<std::string>& arguments) {
  std::vector<TableSpec> specs;
  int points = 400;
  if (arguments.at(0).ends_with(".toml")) {
    for (const std::string& path : arguments) specs.push_back(read_spec(path));
  } else if (arguments.at(0) == "--print") {
    fmt::print("{}", spec_of(std::stoi(arguments.at(1))));
    return 0;
  } else {
    for (int i = 0; i < std::stoi(arguments.at(1)); ++i)
      specs.push_back(parse_spec({"survey", spec_of(std::stoi(arguments[0]) + i)}));
    if (arguments.size() > 2) points = std::stoi(arguments[2]);
  }
  std::optional<GeneratedTable> wetting;
  const double unit_s = cost_of(read_spec(MICROSLOSH_SOURCE_DIR "/generated/wetting.toml"), wetting);
  int failures = 0;
  for (const TableSpec& spec : specs) {
    failures += survey(spec, unit_s, points) ? 0 : 1;
    std::fflush(stdout);
  }
  return failures == 0 ? 0 : 1;
}

}  // namespace

int main(int count, char** arguments) {
  keep_freed_memory();
  try {
    return run({arguments + 1, arguments + count});
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
  }
}
