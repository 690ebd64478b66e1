#include "microslosh/modes/vessel.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "microslosh/modes/flat_theory.hpp"
#include "microslosh/modes/shaped.hpp"

namespace microslosh::offline {
namespace {

/// The arc length from the wall of sample i, when they run from the axis outward.
double from_wall(double length, int i, int samples) { return length * (samples - 1 - i) / (samples - 1); }

class OpenCylinder : public Vessel {
 public:
  void require_solvable(const Case& problem) const override {
    // The rest is checked with the meniscus at hand. A table may go past this limit, by the height of its datum.
    if (problem.fill > max_fill) offline::require_solvable(problem, Meniscus(problem.contact_angle_deg, problem.bond));
  }

  [[nodiscard]] OrderSolver at_rest(const Case& problem, std::span<const double> fills) const override {
    return [problem, meniscus = Meniscus(problem.contact_angle_deg, problem.bond),
            all = std::vector(fills.begin(), fills.end())](int order, const SolveOptions& options) {
      Case of_order = problem;
      of_order.azimuthal_order = order;
      return solve_fills(meniscus, of_order, all, options);
    };
  }

  [[nodiscard]] SettlingLimit limit(const Case& problem) const override {
    return {critical_bond(problem.contact_angle_deg), Unsettling::slides};
  }

  [[nodiscard]] std::vector<double> flat_eigenvalues(const Case& problem, int modes) const override {
    std::vector<double> values;
    for (int n = 1; n <= modes; ++n) values.push_back(flat_eigenvalue(problem, n));
    return values;
  }

  [[nodiscard]] SectionView section(const Case& problem, int samples) const override {
    constexpr double freeboard = 0.3;
    const Meniscus meniscus(problem.contact_angle_deg, problem.bond);
    const double height = problem.fill + std::max(meniscus.apex_height(), meniscus.wall_height()) + freeboard;
    SectionView drawn{
        {{0, 0}, {1, 0}, {1, height}}, {{0, 0}, {1, 0}}, {}, std::vector<Meridian>(samples, {0, 1}), {}, height};
    for (int i = 0; i < samples; ++i) {
      const MeniscusPoint point = meniscus.at(from_wall(meniscus.length(), i, samples));
      drawn.surface.push_back({std::max(point.radius, 0.0), problem.fill + point.height});
    }
    return drawn;
  }

  void require_acceleration(const PhysicalTank& tank, const Case& problem, double acceleration_m_s2) const override {
    require_stable_acceleration(tank, problem.contact_angle_deg, acceleration_m_s2, solvable_share_of_critical);
  }

  void require_mass(const PhysicalTank& tank, const Case& problem, double liquid_mass_kg) const override {
    const double fill = liquid_mass_kg / tank.mass_per_fill();
    const double min_fill = Meniscus(problem.contact_angle_deg, problem.bond).min_fill();
    const double least = min_fill + least_clearance;
    if (fill >= least * (1 - rounding_of_limits) && fill <= max_fill) return;
    throw InputError(fmt::format(
        "liquid_mass_kg = {} (fill = {:g}) is out of range: allowed is {:g} to {:g} kg, a fill of {:g} to {} (the "
        "meniscus touches the floor at min_fill = {:g})",
        liquid_mass_kg, fill, least * tank.mass_per_fill(), max_fill * tank.mass_per_fill(), least, max_fill,
        min_fill));
  }

  [[nodiscard]] double fill_at(double /*fill_fraction*/) const override {
    throw InputError(
        "fill_fraction needs a shape, as a cylinder without one has no lid: give a [shape], or bottom_dome, barrel and "
        "top_dome, "
        "or give fill or liquid_mass_kg");
  }

  [[nodiscard]] std::string load_text(double fill) const override { return fmt::format("fill {:.4g}", fill); }
  [[nodiscard]] std::string description() const override { return "an open cylinder with a flat floor"; }
  [[nodiscard]] bool is_closed() const override { return false; }
};

class ClosedShape : public Vessel {
 public:
  explicit ClosedShape(std::shared_ptr<const Wall> wall) : wall_(std::move(wall)) {}

  void require_solvable(const Case& problem) const override {
    require_within("m", problem.azimuthal_order, 0, max_azimuthal_order);
  }

  [[nodiscard]] OrderSolver at_rest(const Case& problem, std::span<const double> fills) const override {
    std::vector<std::pair<Case, Surface>> loads;
    for (Case load = problem; const double fill : fills) {
      load.fill = fill;
      loads.emplace_back(load, surface_of(load));
    }
    return [loads = std::move(loads)](int order, const SolveOptions& options) {
      std::vector<Solution> solutions;
      for (const auto& [load, surface] : loads) {
        Case of_order = load;
        of_order.azimuthal_order = order;
        solutions.push_back(solve_on(surface, of_order, options));
      }
      return solutions;
    };
  }

  /// The flow at a ring's root is singular, and converges more slowly.
  [[nodiscard]] double refinement_gain() const override { return wall_->rings().empty() ? 30 : 10; }

  [[nodiscard]] SettlingLimit limit(const Case& problem) const override { return settling_limit(load_of(problem)); }

  [[nodiscard]] std::vector<double> flat_eigenvalues(const Case& problem, int modes) const override {
    std::vector<double> values(modes, std::numeric_limits<double>::quiet_NaN());
    const std::optional<Solution> flat = solve_flat(problem, modes);
    for (int n = 0; flat && n < modes; ++n) values[n] = flat->modes[n].eigenvalue;
    return values;
  }

  [[nodiscard]] SectionView section(const Case& problem, int samples) const override {
    Case bare = problem;  // a ring near the surface can still be drawn
    bare.wall = std::make_shared<const Wall>(wall_->with_rings({}));
    const Surface surface = surface_of(bare);
    SectionView drawn{
        wall_->outline(), wall_->outline(surface.first_wetted(), surface.contact()), {}, {}, wall_->rings(),
        wall_->height()};
    for (int i = 0; i < samples; ++i) {
      const ProfilePoint point = surface.at(from_wall(surface.length(), i, samples));
      drawn.surface.push_back(point.position);
      drawn.normals.push_back({-point.tangent.z, point.tangent.r});
    }
    return drawn;
  }

  void require_acceleration(const PhysicalTank& tank, const Case& /*problem*/,
                            double acceleration_m_s2) const override {
    const double most = max_bond / tank.bond_per_acceleration();
    require_within("axial_acceleration_m_s2", acceleration_m_s2, -most, most, "m/s^2 (Bo up to 1e8)");
  }

  void require_mass(const PhysicalTank& tank, const Case& /*problem*/, double liquid_mass_kg) const override {
    require_solvable_load("liquid_mass_kg", liquid_mass_kg, wall_->full_fill() * tank.mass_per_fill(), "kg");
  }

  [[nodiscard]] double fill_at(double fill_fraction) const override { return fill_fraction * wall_->full_fill(); }

  [[nodiscard]] std::string load_text(double fill) const override {
    return fmt::format("{:.4g}% full", 100 * fill / wall_->full_fill());
  }
  [[nodiscard]] std::string description() const override { return wall_->description(); }
  [[nodiscard]] bool is_closed() const override { return true; }

 private:
  std::shared_ptr<const Wall> wall_;
};

}  // namespace

std::unique_ptr<const Vessel> vessel_of(const std::shared_ptr<const Wall>& wall) {
  if (wall) return std::make_unique<ClosedShape>(wall);
  return std::make_unique<OpenCylinder>();
}

}  // namespace microslosh::offline
