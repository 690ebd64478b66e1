#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "microslosh/meniscus/settling.hpp"
#include "microslosh/modes/physical.hpp"
#include "microslosh/modes/solve.hpp"

namespace microslosh::offline {

/// The modes of one azimuthal order, at each fill of a liquid whose surface is already found.
using OrderSolver = std::function<std::vector<Solution>(int order, const SolveOptions&)>;

/// A meridian section, as polylines. The wetted wall and the surface both run outward.
struct SectionView {
  std::vector<Meridian> wall;
  std::vector<Meridian> wetted{};
  std::vector<Meridian> surface{};
  std::vector<Meridian> normals{};  ///< at each point of the surface, the direction of Mode::shape
  std::vector<PlacedRing> rings{};
  double height = 0;  ///< of what there is to draw
};

/// All that depends on the kind of tank: an open cylinder with a flat floor, or a closed shape.
class Vessel {
 public:
  virtual ~Vessel() = default;

  /// Throws InputError for a case that solve() does not take.
  virtual void require_solvable(const Case& problem) const = 0;

  /// Finds the surface at each fill. Throws InputError for a case out of range, and UnsettledError.
  [[nodiscard]] virtual OrderSolver at_rest(const Case& problem, std::span<const double> fills) const = 0;

  /// A solution's error estimate is that of the coarser of two resolutions. It is about so many times its own error.
  [[nodiscard]] virtual double refinement_gain() const { return 10; }

  /// The critical Bond number of a load, and what happens there.
  [[nodiscard]] virtual SettlingLimit limit(const Case& problem) const = 0;

  /// Of the first modes by flat-surface theory, with a free line; NaN where that has none.
  [[nodiscard]] virtual std::vector<double> flat_eigenvalues(const Case& problem, int modes) const = 0;

  /// With `samples` points on the surface, at even steps of its arc. Throws as at_rest does.
  [[nodiscard]] virtual SectionView section(const Case& problem, int samples) const = 0;

  /// These throw InputError, in SI terms, for what the solver does not cover. The mass needs the case's Bo.
  virtual void require_acceleration(const PhysicalTank& tank, const Case& problem, double acceleration_m_s2) const = 0;
  virtual void require_mass(const PhysicalTank& tank, const Case& problem, double liquid_mass_kg) const = 0;

  /// The fill at a share of the volume. Throws InputError if there is no lid.
  [[nodiscard]] virtual double fill_at(double fill_fraction) const = 0;

  /// "40% full" or "fill 1.2", and a noun phrase such as "a sphere".
  [[nodiscard]] virtual std::string load_text(double fill) const = 0;
  [[nodiscard]] virtual std::string description() const = 0;

  /// A closed tank has a fill fraction and a surface for each fill, and its first eigenvalue may be zero.
  [[nodiscard]] virtual bool is_closed() const = 0;
};

/// The one place where the kind is chosen: without a wall it is the open cylinder.
std::unique_ptr<const Vessel> vessel_of(const std::shared_ptr<const Wall>& wall);

}  // namespace microslosh::offline
