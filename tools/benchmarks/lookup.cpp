// The runtime's lookup against a bare cubic blend, and against GSL.

#include <fmt/format.h>
#include <gsl/gsl_spline2d.h>

#include <array>
#include <cmath>
#include <memory>
#include <microslosh/microslosh.hpp>
#include <random>

#include "capsule.hpp"
#include "hydrazine.hpp"
#include "stage.hpp"
#include "timings.hpp"
#include "wetting.hpp"

namespace {

using namespace microslosh;
using benchmarks::Work;

constexpr std::size_t queries = 4096;
using Points = std::vector<Point<float>>;

/// Covered points, spread like the table's own coordinates so that every cell is visited.
template <class AnyTable>
Points random_points(const AnyTable& table) {
  const microslosh_table_header& header = table.header;
  std::mt19937 generator(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same points in every run
  const auto between = [&](float least, float most) { return std::uniform_real_distribution(least, most)(generator); };
  Points points(queries);
  for (Point<float>& point : points) {
    do {
      const float root = between(1 / std::sqrt(header.bond.most + 4), 0.5F);
      point = {between(header.contact_angle_deg.least, header.contact_angle_deg.most), 1 / (root * root) - 4,
               1 / between(1 / (header.fill.most + 0.4F), 1 / (header.fill.least + 0.4F)) - 0.4F};
    } while (lookup(table, point).status != Status::ok);
  }
  return points;
}

template <class Call>
Work over(const Points& points, Call call) {
  return [&points, call] {
    for (const Point<float>& point : points) {
      const auto result = call(point);
      benchmark::DoNotOptimize(&result);
      benchmark::ClobberMemory();
    }
  };
}

constexpr auto wetting = detail::Layout(detail::Plain<decltype(tables::wetting)>::Type::Counts());

using Channels = std::array<float, wetting.channels()>;

/// Uniform cubic B-splines over as many floats, with no limits, coordinates, floor or decoding.
inline detail::Cell<float> uniform_cell(const Point<float>& position) {
  const auto stencil = [](float coordinate) {
    const auto whole = static_cast<int>(coordinate);
    const float t = coordinate - static_cast<float>(whole);
    const float u = 1 - t;
    constexpr float sixth = 1.0F / 6;
    return detail::Stencil<float>{
        static_cast<std::size_t>(whole),
        {sixth * u * u * u, 4 * sixth + t * t * (0.5F * t - 1), 4 * sixth + u * u * (0.5F * u - 1), sixth * t * t * t}};
  };
  detail::Cell<float> cell{
      {stencil(position.contact_angle_deg), stencil(position.bond)}, stencil(position.fill), nullptr};
  cell.corner = corner_of(cell.patch, wetting, tables::wetting.data + wetting.coefficients(),
                          std::size_t{wetting.fill()} * wetting.channels()) +
                cell.fill.first * wetting.channels();
  return cell;
}

/// The baseline: the 64-point blend in plain loops, with the channels innermost for the compiler to vectorise.
Channels bare_blend(const Point<float>& position) {
  const detail::Cell<float> cell = uniform_cell(position);
  const float* const along = cell.fill.weight;
  Channels sums{};
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      const float* const nodes = cell.corner + (i * wetting.bond() + j) * wetting.fill() * sums.size();
      const float weight = cell.patch.angle.weight[i] * cell.patch.bond.weight[j];
      for (std::size_t c = 0; c < sums.size(); ++c) {
        sums[c] += weight * ((along[0] * nodes[c] + along[1] * nodes[sums.size() + c]) +
                             (along[2] * nodes[2 * sums.size() + c] + along[3] * nodes[3 * sums.size() + c]));
      }
    }
  }
  return sums;
}

/// A harder baseline: the same blend by the runtime's own tuned kernel.
Channels bare_kernel(const Point<float>& position) {
  Channels sums;
  blend_all(uniform_cell(position), wetting, sums.data());
  return sums;
}

Points random_cells() {
  std::mt19937 generator(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same points in every run
  const auto within = [&](std::uint32_t size) {
    return std::uniform_real_distribution(0.0F, static_cast<float>(size) - 3.001F)(generator);
  };
  Points cells(queries);
  for (Point<float>& cell : cells) cell = {within(wetting.angle()), within(wetting.bond()), within(wetting.fill())};
  return cells;
}

/// One GSL bicubic spline for each channel of the hydrazine table, on as many nodes, with shared accelerators.
class GslTable {
 public:
  GslTable() {
    const auto nodes = [](const microslosh_axis& axis) {
      std::vector<double> values;
      for (std::uint32_t i = 0; i < axis.size; ++i)
        values.push_back(axis.least - 0.01 + (axis.most - axis.least + 0.02) * std::pow(i / (axis.size - 1.0), 3));
      return values;
    };
    const std::vector<double> fills = nodes(tables::hydrazine.header.fill);
    const std::vector<double> bonds = nodes(tables::hydrazine.header.bond);
    for (std::size_t c = 0; c < layout.channels(); ++c) {
      std::vector<double> values(fills.size() * bonds.size());
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = tables::hydrazine.data[layout.coefficients() + i * layout.channels() + c];
      splines_.emplace_back(gsl_spline2d_alloc(gsl_interp2d_bicubic, fills.size(), bonds.size()), gsl_spline2d_free);
      gsl_spline2d_init(splines_.back().get(), fills.data(), bonds.data(), values.data(), fills.size(), bonds.size());
    }
  }

  auto operator()(const Point<float>& point) {
    std::array<double, layout.channels()> values{};
    for (std::size_t c = 0; c < values.size(); ++c)
      values[c] = gsl_spline2d_eval(splines_[c].get(), point.fill, point.bond, &fill_, &bond_);
    return values;
  }

 private:
  static constexpr auto layout = detail::Layout(detail::Plain<decltype(tables::hydrazine)>::Type::Counts());
  std::vector<std::unique_ptr<gsl_spline2d, void (*)(gsl_spline2d*)>> splines_;
  gsl_interp_accel fill_{};
  gsl_interp_accel bond_{};
};

void capsule_against_hydrazine() {
  const Points loads = random_points(tables::hydrazine);
  const Tank<float> tank = tank_of(tables::capsule);
  const auto modelling = [&](const auto& table) {
    constexpr float kg_per_fill = 49.27F;
    constexpr float bond_per_acceleration = 944;
    return over(loads, [&](const Point<float>& at) {
      return slosh_model(table, tank, kg_per_fill * at.fill, at.bond / bond_per_acceleration);
    });
  };
  const auto times =
      benchmarks::time_each({{"capsule", modelling(tables::capsule)}, {"hydrazine", modelling(tables::hydrazine)}}, 15);
  fmt::print("  slosh_model in capsule: {:.0f} ns, {:.2f} times that in hydrazine\n",
             times.at("capsule") * 1e9 / queries, times.at("capsule") / times.at("hydrazine"));
}

void rings_against_none() {
  const auto ringed = slosh_model(tables::stage, tank_of(tables::stage), 14000, 10);
  const Points pushes = random_cells();
  StateFor<decltype(tables::stage)> state;
  const auto stepping = [&](const auto& model) {
    return over(pushes, [&state, model](const Point<float>& push) {
      return step(model, {}, {{1e-3F * push.bond, 1e-3F * push.fill, 10}, {0, 0, 0}}, 0.02F, state);
    });
  };
  const auto times =
      benchmarks::time_each({{"rings", stepping(ringed)}, {"none", stepping(at_wave_height(ringed, 0.1F))}}, 15);
  fmt::print("  step with rings: {:.0f} ns, {:.2f} times that without\n", times.at("rings") * 1e9 / queries,
             times.at("rings") / times.at("none"));
}

}  // namespace

int main() {
  const Points cells = random_cells();
  const Points in_wetting = random_points(tables::wetting);
  const Points in_hydrazine = random_points(tables::hydrazine);
  GslTable gsl;
  auto times = benchmarks::time_each(
      {{"bare", over(cells, [](const auto& cell) { return bare_blend(cell); })},
       {"kernel", over(cells, [](const auto& cell) { return bare_kernel(cell); })},
       {"wetting", over(in_wetting, [](const auto& point) { return lookup(tables::wetting, point); })},
       {"first", over(in_wetting, [](const auto& point) { return first_eigenvalue(tables::wetting, point); })},
       {"gsl", over(in_hydrazine, [&](const auto& point) { return gsl(point); })},
       {"hydrazine", over(in_hydrazine, [](const auto& point) { return lookup(tables::hydrazine, point); })}},
      15);
  for (auto& entry : times) entry.second *= 1e9 / queries;
  fmt::print(
      "  lookup in wetting: {:.0f} ns, {:.2f} times the bare blend's {:.0f} ns, {:.2f} times its own kernel's {:.0f} "
      "ns\n",
      times["wetting"], times["wetting"] / times["bare"], times["bare"], times["wetting"] / times["kernel"],
      times["kernel"]);
  fmt::print("  first_eigenvalue: {:.0f} ns, {:.2f} of that lookup\n", times["first"],
             times["first"] / times["wetting"]);
  fmt::print("  lookup in hydrazine: {:.0f} ns, {:.1f} times as fast as GSL's {:.0f} ns\n", times["hydrazine"],
             times["gsl"] / times["hydrazine"], times["gsl"]);
  capsule_against_hydrazine();
  rings_against_none();
  return 0;
}
