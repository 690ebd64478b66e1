#include "microslosh/wall/tilting.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "microslosh/numerics/quadrature.hpp"
#include "microslosh/numerics/roots.hpp"

// Each level cuts the tank in a disc, less that of an inner wall, and the surface cuts each disc along a chord. So
// every integral runs along the wall, over dz with its sign.

namespace microslosh::offline {

struct TiltingTank::Integrals {
  double volume = 0;
  Meridian moment;
  std::array<double, 3> chords{};  // their length, times 1, z and z^2
};

TiltingTank::TiltingTank(const Wall& wall) : outline_{wall.segments().front().start()} {
  for (const Segment& segment : wall.segments()) {
    const double turn = std::abs(segment.at(1).angle() - segment.at(0).angle());
    const int steps = segment.is_straight() ? 1 : 24 + static_cast<int>(16 * std::min(turn, 4.0));
    for (int i = 1; i <= steps; ++i) outline_.push_back(segment.at(static_cast<double>(i) / steps).position);
  }
  const Integrals whole = below({0, 1}, wall.height() + 1);
  volume_ = whole.volume;
  centre_ = whole.moment.z / whole.volume;
}

/// Of the liquid with -normal.r x + normal.z z under a level.
TiltingTank::Integrals TiltingTank::below(const Meridian& normal, double level) const {
  Integrals sums;
  for (std::size_t i = 1; i < outline_.size(); ++i) {
    const Meridian from = outline_[i - 1];
    const Meridian along = outline_[i] - from;
    // Where the surface leaves the disc, on either side.
    std::array<double, 4> cuts{0, 0, 0, 1};
    for (const int side : {1, 2}) {
      const Meridian tilted{side == 1 ? normal.r : -normal.r, normal.z};
      const double slope = tilted.dot(along);
      cuts.at(side) = slope != 0 ? std::clamp((level - tilted.dot(from)) / slope, 0.0, 1.0) : 0;
    }
    if (cuts[1] > cuts[2]) std::swap(cuts[1], cuts[2]);
    for (std::size_t k = 1; k < cuts.size() && along.z != 0; ++k) {
      const double width = cuts.at(k) - cuts.at(k - 1);
      const Meridian middle = from + along * (cuts.at(k - 1) + width / 2);
      const double depth = level - normal.z * middle.z;
      if (width <= 0 || depth <= -normal.r * middle.r) continue;
      const bool is_whole = depth >= normal.r * middle.r;
      for (const auto& [position, weight] : gauss_legendre(is_whole || along.norm() < 0.1 ? 2 : 12)) {
        const auto [r, z] = from + along * (cuts.at(k - 1) + width * position);
        const double u = is_whole ? 1 : std::clamp((level - normal.z * z) / (normal.r * r), -1.0, 1.0);
        const double half_chord = r * std::sqrt(1 - u * u);
        const double dz = weight * width * along.z;
        const double volume = (r * r * (is_whole ? std::numbers::pi : std::acos(-u)) + u * r * half_chord) * dz;
        sums.volume += volume;
        sums.moment = sums.moment + Meridian{2 * half_chord * half_chord * half_chord / 3 * dz, z * volume};
        for (double power = 2 * half_chord * dz; double& chord : sums.chords) chord += std::exchange(power, power * z);
      }
    }
  }
  return sums;
}

double TiltingTank::level_of(double fill_fraction, const Meridian& normal) const {
  Bracket bracket{HUGE_VAL, -fill_fraction, -HUGE_VAL, 1 - fill_fraction};
  for (const Meridian& point : outline_) {
    bracket.low = std::min(bracket.low, normal.z * point.z - normal.r * point.r);
    bracket.high = std::max(bracket.high, normal.z * point.z + normal.r * point.r);
  }
  const auto excess = [&](double level) { return below(normal, level).volume / volume_ - fill_fraction; };
  const std::optional<double> level =
      root_by_secant(excess, bracket, 1e-6 * std::min(fill_fraction, 1 - fill_fraction));
  return level ? *level : root_between(excess, bracket.low, bracket.high);
}

TiltedLoad TiltingTank::load(double fill_fraction, double tilt_rad) const {
  const Meridian normal{std::abs(std::sin(tilt_rad)), std::cos(tilt_rad)};
  const auto [volume, moment, chords] = below(normal, level_of(fill_fraction, normal));
  const double middle = chords[0] > 0 ? chords[1] / chords[0] : 0;
  return {moment * (1 / volume), chords[0],
          chords[0] > 0 ? std::sqrt(std::max(chords[2] / chords[0] - middle * middle, 0.0)) : 0};
}

double TiltingTank::surface_moment(double fill_fraction) const {
  const double level = level_of(fill_fraction, {0, 1});
  double moment = 0;
  for (std::size_t i = 1; i < outline_.size(); ++i) {
    const Meridian& from = outline_[i - 1];
    const Meridian& to = outline_[i];
    if ((from.z < level) == (to.z < level)) continue;
    const double radius = std::lerp(from.r, to.r, (level - from.z) / (to.z - from.z));
    moment += std::copysign(std::numbers::pi / 4 * std::pow(radius, 4), to.z - from.z);
  }
  return moment;
}

}  // namespace microslosh::offline
