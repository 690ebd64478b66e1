#ifndef MICROSLOSH_DETAIL_OSCILLATOR_HPP
#define MICROSLOSH_DETAIL_OSCILLATOR_HPP

#include "scalar.hpp"

namespace microslosh {
namespace detail {

/// q'' + c q' + k q = forcing, for a lateral or an axial mode.
template <class Real>
class ModeEquation {
 public:
  template <class Slosh>
  explicit ModeEquation(const Slosh& slosh)
      : omega_(slosh.angular_frequency_rad_s), k_(omega_ * omega_), c_(Real{2} * slosh.damping_ratio * omega_) {}

  template <class AnyOscillator>
  Real restoring(const AnyOscillator& oscillator) const {
    return k_ * oscillator.position_m + c_ * oscillator.rate_m_s;
  }

  /// One step of y' = A y + (0, forcing), with the forcing linear in time, by the (2, 2) Pade rule:
  ///   (I - h A / 2 + h^2 A^2 / 12) (y1 - y0) = h (A y0 + mean forcing) - h^2 / 12 A (change of forcing).
  /// It is of fourth order and A-stable, keeps the energy exactly if c = 0, and needs no sine or exponential.
  template <class AnyOscillator>
  void advance(Real first_forcing, Real last_forcing, Real time_step, AnyOscillator& oscillator) const {
    // A million radians in one step leave no phase to speak of, and more would overflow.
    const Real h = smaller(time_step, static_cast<Real>(1e6F) / (omega_ + c_));
    const Real twelfth = h * h / Real{12};
    const Real change = last_forcing - first_forcing;
    const Real top = h * oscillator.rate_m_s - twelfth * change;
    const Real bottom = h * (first_forcing + change / Real{2} - restoring(oscillator)) + twelfth * c_ * change;

    // As A^2 = -k I - c A, the matrix is p I - q A, and its inverse ((p + c q) I + q A) / determinant.
    const Real p = Real{1} - k_ * twelfth;
    const Real q = h / Real{2} + c_ * twelfth;
    const Real inverse = Real{1} / (p * (p + c_ * q) + k_ * q * q);
    oscillator.position_m += (inverse * (p + c_ * q)) * top + (inverse * q) * bottom;
    oscillator.rate_m_s += (inverse * p) * bottom - (inverse * q * k_) * top;
  }

 private:
  Real omega_;
  Real k_;
  Real c_;
};

}  // namespace detail
}  // namespace microslosh

#endif
