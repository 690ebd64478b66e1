#include "microslosh/table/measured/measured_tank.hpp"

#include <algorithm>
#include <cmath>

namespace microslosh::offline {
namespace {

MeasuredPoint blended(MeasuredPoint from, const MeasuredPoint& to, double share) {
  for (const auto member :
       {&MeasuredPoint::axial_acceleration_m_s2, &MeasuredPoint::fixed_height_m, &MeasuredPoint::fixed_inertia_kg_m2})
    from.*member = std::lerp(from.*member, to.*member, share);
  for (std::size_t n = 0; n < from.modes.size(); ++n) {
    for (const auto member :
         {&MeasuredMode::stiffness_s2, &MeasuredMode::slope_m, &MeasuredMode::mass_kg, &MeasuredMode::height_m,
          &MeasuredMode::length_m, &MeasuredMode::damping_ratio, &MeasuredMode::damper_s})
      from.modes[n].*member = std::lerp(from.modes[n].*member, to.modes[n].*member, share);
  }
  return from;
}

/// Between the two items whose keys lie around a value.
template <class Item, class PointOf>
MeasuredPoint blended_among(const std::vector<Item>& items, double Item::*key, double value, const PointOf& point_of) {
  const auto above = std::ranges::lower_bound(items, value, {}, key);
  if (above == items.begin() || above == items.end()) return point_of(above == items.end() ? items.back() : *above);
  const Item& below = *std::prev(above);
  return blended(point_of(below), point_of(*above), (value - below.*key) / ((*above).*key - below.*key));
}

}  // namespace

double MeasuredMode::whole_damping_ratio() const {
  return damping_ratio + damper_s / (2 * std::sqrt(std::max(stiffness_s2, 1e-300)));
}

MeasuredPoint MeasuredLoad::at(double acceleration_m_s2) const {
  MeasuredPoint point =
      blended_among(points, &MeasuredPoint::axial_acceleration_m_s2, acceleration_m_s2, std::identity());
  for (MeasuredMode& mode : point.modes)
    mode.stiffness_s2 += mode.slope_m * (acceleration_m_s2 - point.axial_acceleration_m_s2);
  point.axial_acceleration_m_s2 = acceleration_m_s2;
  return point;
}

MeasuredPoint MeasuredTank::at(double liquid_mass_kg, double acceleration_m_s2) const {
  std::vector<MeasuredPoint> ends;
  MeasuredPoint point =
      blended_among(loads, &MeasuredLoad::liquid_mass_kg, liquid_mass_kg,
                    [&](const MeasuredLoad& load) { return ends.emplace_back(load.at(acceleration_m_s2)); });
  for (std::size_t n = 0; n < point.modes.size(); ++n) {
    const double least =
        std::min(ends.front().modes[n].whole_damping_ratio(), ends.back().modes[n].whole_damping_ratio());
    point.modes[n].damping_ratio += std::max(least - point.modes[n].whole_damping_ratio(), 0.0);
  }
  return point;
}

}  // namespace microslosh::offline
