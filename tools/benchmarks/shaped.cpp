// A capsule's case and table against a cylinder's, and how the cost of a contour grows.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "capsule.hpp"
#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/modes/solve.hpp"
#include "microslosh/numerics/heap.hpp"
#include "microslosh/table/generate.hpp"
#include "microslosh/wall/recovery.hpp"
#include "sphere.hpp"
#include "timings.hpp"

namespace {

using namespace microslosh::offline;
using namespace microslosh::benchmarks;

Case in_capsule(double contact_angle_deg, double bond, double fill_fraction) {
  static const auto wall = std::make_shared<const Wall>(Domes{1, 1, 1});
  return {contact_angle_deg, bond, fill_fraction * wall->full_fill(), ContactLine::free, 1, wall};
}

Work solving(const std::vector<Case>& cases) {
  return [cases] {
    for (const Case& problem : cases) benchmark::DoNotOptimize(solve(problem));
  };
}

void cases() {
  std::vector<Case> cylinders;
  std::vector<Case> capsules;
  for (const double bond : {0.3, 3.0, 30.0, 400.0}) {
    for (const double fraction : {0.05, 0.25, 0.5, 0.75, 0.95}) {
      capsules.push_back(in_capsule(2, bond, fraction));
      cylinders.push_back({2, bond, 0.35 + 2 * fraction});
    }
  }
  std::vector<std::pair<std::string, Work>> pieces{{"cylinders", solving(cylinders)}, {"capsules", solving(capsules)}};
  for (const double angle : {0.0, 0.5, 2.0, 5.0}) {
    for (const double bond : {0.1, 3.0, 400.0, 1e4, 1e6}) {
      for (const double fraction : {0.05, 0.5, 0.95}) {
        pieces.emplace_back(fmt::format("{} deg, Bo {}, {} full", angle, bond, fraction),
                            solving({in_capsule(angle, bond, fraction)}));
      }
    }
  }
  auto times = time_each(pieces, 3);
  const auto count = static_cast<double>(capsules.size());
  const double cylinder = times.extract("cylinders").mapped() / count;
  const double capsule = times.extract("capsules").mapped() / count;
  const auto slowest =
      std::max_element(times.begin(), times.end(), [](auto& a, auto& b) { return a.second < b.second; });
  fmt::print("  a capsule's case: {:.2f} ms, {:.1f} times a cylinder's {:.2f} ms\n", 1e3 * capsule, capsule / cylinder,
             1e3 * cylinder);
  fmt::print("  slowest of {}: {:.2f} ms, {:.1f} times that, at {}\n", times.size(), 1e3 * slowest->second,
             slowest->second / capsule, slowest->first);
}

void hardware() {
  const auto in = [](const Wall& wall) {
    std::vector<Case> cases;
    for (const double bond : {1e3, 1e4, 1e5})
      cases.push_back({2, bond, 0.9 * wall.full_fill(), ContactLine::free, 1, std::make_shared<const Wall>(wall)});
    return solving(cases);
  };
  const Wall bare(Domes{1, 7, 1});
  const auto with_rings = [&](int count) {
    std::vector<Ring> rings(count);
    for (int k = 0; k < count; ++k) rings[k] = {7.2 - 0.2 * k, 0.1};
    return in(bare.with_rings(rings));
  };
  const auto times = time_each({{"bare", in(bare)},
                                {"8", with_rings(8)},
                                {"32", with_rings(32)},
                                {"post", in(bare.with_post(0.2))},
                                {"torus", in(Wall::torus(0.3))}},
                               3);
  const auto ratio = [&](const char* name) { return times.at(name) / times.at("bare"); };
  fmt::print(
      "  over a bare capsule's case: {:.1f} with 8 rings, {:.0f} with 32, {:.1f} with a post, and {:.1f} in a torus\n",
      ratio("8"), ratio("32"), ratio("post"), ratio("torus"));
}

void tables() {
  const auto generating = [](const std::string& name) -> std::pair<std::string, Work> {
    const TableSpec spec = read_spec(MICROSLOSH_SOURCE_DIR "/generated/" + name + ".toml");
    return {name, [spec] { generate_table(spec, {.jobs = 2}); }};
  };
  const auto times = time_each({generating("wetting"), generating("capsule")}, 2);
  fmt::print("  generating capsule: {:.1f} s, {:.1f} times wetting's {:.1f} s\n", times.at("capsule"),
             times.at("capsule") / times.at("wetting"), times.at("wetting"));
  fmt::print("  capsule takes {:.1f} KiB, and sphere {:.1f} KiB\n", sizeof microslosh::tables::capsule / 1024.0,
             sizeof microslosh::tables::sphere / 1024.0);
}

void contours() {
  const auto recovering = [](int count) -> Work {
    std::vector<Meridian> points;
    const auto rounded = [](double value) { return std::round(value * 1e6) / 1e6; };
    for (int i = 0; i <= count; ++i) {
      const double angle = M_PI * i / count;
      points.push_back({rounded(std::sin(angle)), rounded((2 * i > count ? 2 : 1) - std::cos(angle))});
    }
    return [points] { benchmark::DoNotOptimize(recover_wall(points, PointsAs::either, false)); };
  };
  const auto times = time_each({{"small", recovering(10'000)}, {"large", recovering(100'000)}}, 3);
  fmt::print("  a contour of 100,000 points: {:.2f} s, {:.1f} times one of 10,000\n", times.at("large"),
             times.at("large") / times.at("small"));
}

}  // namespace

int main() {
  keep_freed_memory();
  cases();
  hardware();
  tables();
  contours();
  return 0;
}
