#include "microslosh/modes/bessel/operators.hpp"

#include <algorithm>
#include <cmath>

#include "microslosh/numerics/bessel.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {
namespace {

using WideArray = Eigen::Array<long double, Eigen::Dynamic, 1, Eigen::ColMajor, max_bessel_order, 1>;

/// cosh(k z) and sinh(k z) over cosh(k fill) for each k, from exponentials that stay in range in a tank of any depth.
class DepthProfiles {
 public:
  DepthProfiles(const BesselVector& wavenumbers, long double fill, long double z)
      : k_(wavenumbers.cast<long double>()), z_(z) {
    const WideArray norm = 1 + (-2 * fill * k_).exp();
    const WideArray rising = (k_ * (z - fill)).exp() / norm;
    const WideArray falling = (-k_ * (z + fill)).exp() / norm;
    cosh_ = rising + falling;
    sinh_ = rising - falling;
    on_floor_ = 2 * (-fill * k_).exp() / norm;
  }

  [[nodiscard]] BesselVector at_top() const { return cosh_.cast<double>(); }
  [[nodiscard]] BesselVector on_floor() const { return on_floor_.cast<double>(); }

  /// horizontal I_cc + vertical k_s k_t I_ss, with the integrals of cosh cosh and sinh sinh from the floor up to z.
  [[nodiscard]] long double energy(Eigen::Index s, Eigen::Index t, long double horizontal, long double vertical) const {
    vertical *= k_(s) * k_(t);
    if (s == t) {
      return ((horizontal + vertical) * sinh_(s) * cosh_(s) / k_(s) +
              (horizontal - vertical) * z_ * on_floor_(s) * on_floor_(s)) /
             2;
    }
    const long double sinh_cosh = sinh_(s) * cosh_(t);
    const long double cosh_sinh = cosh_(s) * sinh_(t);
    return (horizontal * (k_(s) * sinh_cosh - k_(t) * cosh_sinh) + vertical * (k_(s) * cosh_sinh - k_(t) * sinh_cosh)) /
           (k_(s) * k_(s) - k_(t) * k_(t));
  }

 private:
  WideArray k_;
  long double z_;
  WideArray cosh_;
  WideArray sinh_;
  WideArray on_floor_;
};

/// Sums the operators over the meniscus, point by point.
class Assembly {
 public:
  Assembly(const Case& problem, int size) : order_(problem.azimuthal_order), fill_(problem.fill) {
    const BesselVector zero = BesselVector::Zero(size);
    const BesselMatrix zeros = BesselMatrix::Zero(size, size);
    out_ = {zero, zero, zeros, zeros, WideMatrix::Zero(size, size), {zero, zero, zero, zero, zero, 0, zeros}};
    floor_flux_ = at_wall_ = zero;
    for (int p = 0; p < size; ++p) {
      const double k = out_.wavenumbers(p) = bessel_wavenumber(order_, p + 1);
      out_.mass(p) = bessel_norm(order_, k);
      at_wall_(p) = bessel_j(order_, k);
      out_.loads.near_axis(p) = bessel_j(order_, 0.05 * k);
      floor_flux_(p) = 2 * at_wall_(p) / (k * k);  // of 2 r J_1(k r) r dr
    }
  }

  void add(const MeniscusPoint& point, double arc_weight) {
    const Eigen::Index size = out_.mass.size();
    const BesselVector& k = out_.wavenumbers;
    BesselVector value(size);
    BesselVector slope(size);
    for (Eigen::Index p = 0; p < size; ++p) {
      value(p) = bessel_j(order_, k(p) * point.radius);
      slope(p) = k(p) * bessel_j_prime(order_, k(p) * point.radius);
    }
    const double area = arc_weight * point.cos_slope * point.radius;  // r dr
    const double hoop = order_ / point.radius;
    const DepthProfiles depth(k, fill_, static_cast<long double>(fill_) + point.height);
    const BesselVector on_surface = value.cwiseProduct(depth.at_top());
    for (Eigen::Index t = 0; t < size; ++t) {
      out_.trace.col(t) += area * on_surface(t) * value;
      out_.capillary.col(t) += area * point.cos_slope *
                               (point.cos_slope * point.cos_slope * slope(t) * slope + hoop * hoop * value(t) * value);
      for (Eigen::Index s = t; s < size; ++s) {
        const long double values = static_cast<long double>(value(s)) * value(t);
        const long double slopes = static_cast<long double>(slope(s)) * slope(t);
        out_.bulk(t, s) = out_.bulk(s, t) += area * depth.energy(s, t, slopes + values * hoop * hoop, values);
      }
    }

    BesselLoads& loads = out_.loads;
    loads.radial += area * point.radius * value;
    loads.height += area * point.height * (order_ == 0 ? 1 : point.radius) * value;
    // The part of chi that carries the flux through the floor: a sum of J_1(k r) exp(-k z).
    const BesselVector decayed = floor_amplitudes().array() * (-k.array() * (fill_ + point.height)).exp();
    const double outflow =
        -arc_weight * point.radius *
        (point.cos_slope * decayed.dot(k.cwiseProduct(value)) + point.sin_slope * decayed.dot(slope));
    const double flux = -2 * point.radius * area;
    loads.rotation += flux * on_surface;
    loads.rotation_rest += (flux - outflow) * on_surface;
    loads.floor_energy += (2 * flux - outflow) * decayed.dot(value);
  }

  /// Adds the terms of the floor and the wall.
  BesselOperators finish(double wall_height) {
    const DepthProfiles wall(out_.wavenumbers, fill_, static_cast<long double>(fill_) + wall_height);
    const BesselVector on_floor = wall.on_floor();
    BesselLoads& loads = out_.loads;
    loads.rotation += floor_flux_.cwiseProduct(on_floor);
    loads.floor_energy += floor_flux_.dot(floor_amplitudes());
    for (Eigen::Index t = 0; t < at_wall_.size(); ++t) {
      for (Eigen::Index s = 0; s < at_wall_.size(); ++s) {
        loads.wetted(s, t) = at_wall_(s) * at_wall_(t) * static_cast<double>(wall.energy(s, t, order_ * order_, 1));
      }
      loads.wetted(t, t) += std::pow(out_.wavenumbers(t) * on_floor(t), 2) * out_.mass(t);
    }
    return out_;
  }

 private:
  [[nodiscard]] BesselVector floor_amplitudes() const {
    return floor_flux_.array() / (out_.wavenumbers.array() * out_.mass.array());
  }

  int order_;
  double fill_;
  BesselVector at_wall_;
  BesselVector floor_flux_;
  BesselOperators out_;
};

}  // namespace

BesselOperators assemble_bessel_operators(const Meniscus& meniscus, const Case& problem, int order) {
  require_within("order", order, 1, max_bessel_order);
  Assembly assembly(problem, order);
  // Panels hold a few waves of the last function, and shrink toward the wall layer.
  const double longest = meniscus.length() / (4 + 0.5 * (order + problem.azimuthal_order));
  const double layer = 1 / std::sqrt(1 + std::abs(meniscus.bond()));
  for (double begin = 0; begin < meniscus.length();) {
    const double end = std::min(begin + std::min(longest, layer + begin), meniscus.length());
    for (const auto& [position, weight] : gauss_legendre(20)) {
      const MeniscusPoint point = meniscus.at(std::lerp(begin, end, position));
      if (point.radius > 0) assembly.add(point, weight * (end - begin));
    }
    begin = end;
  }
  return assembly.finish(meniscus.wall_height());
}

}  // namespace microslosh::offline
