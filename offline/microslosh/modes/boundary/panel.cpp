#include "microslosh/modes/boundary/panel.hpp"

#include "microslosh/numerics/interpolation.hpp"

namespace microslosh::offline {

BoundaryPanel::BoundaryPanel(const std::function<Meridian(double)>& curve, double from, double to)
    : from_(from), to_(to), origin_(curve((from + to) / 2)) {
  const Interpolation& rule = chebyshev_interpolation(terms);
  for (int i = 0; i < terms; ++i) {
    const Meridian offset = curve(std::lerp(from, to, (1 + rule.nodes(i)) / 2)) - origin_;
    for (int p = 0; p < terms; ++p) powers_.at(p) = powers_.at(p) + offset * rule.to_powers(p, i);
  }
}

}  // namespace microslosh::offline
