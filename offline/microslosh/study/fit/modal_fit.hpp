#pragma once

#include <Eigen/Core>
#include <complex>
#include <vector>

#include "microslosh/study/fit/record_fit.hpp"

// A record's side force is
//   offset + drift t - rigid mass a + the sum over the modes of m (omega^2 x + 2 zeta omega x'),
// where x'' + 2 zeta omega x' + omega^2 x = -a from any start. Once the poles are known that is linear in all else, so
// only they are searched for: variable projection.

namespace microslosh::offline {

struct Pole {
  double omega;  ///< rad/s
  double zeta;

  [[nodiscard]] std::complex<double> rate() const { return {-zeta * omega, omega * std::sqrt(1 - zeta * zeta)}; }
};

/// A mode's complex wave W has m x = Im W / Im rate.
Eigen::VectorXd force_of(const Pole& pole, const Eigen::VectorXcd& wave);

/// Of W' = rate W + input, from rest, for an input that is linear between samples.
Eigen::VectorXcd response_of(const Pole& pole, double step_s, const Eigen::VectorXcd& input);

/// Linear least squares, by the scaled normal equations, since a record may have millions of rows.
struct Regression {
  Regression(const Eigen::MatrixXd& columns, const Eigen::VectorXd& values);

  Eigen::VectorXd coefficients;
  Eigen::MatrixXd covariance;  ///< for noise of unit variance
  Eigen::VectorXd residual;
};

/// Of a series, scaled so that white noise gives its variance in each bin.
class Spectrum {
 public:
  Spectrum(const Eigen::VectorXd& series, double step_s);

  /// The angular frequencies of its highest peaks that are at least a tenth apart.
  [[nodiscard]] std::vector<double> peaks(std::size_t count) const;

  [[nodiscard]] double mean_around(double omega, double reach) const;

  /// The variance of the white noise that would disturb a mode as much. What a fit leaves is seldom white.
  [[nodiscard]] double noise_at(const Pole& pole) const;

  [[nodiscard]] const Eigen::VectorXd& power() const { return power_; }
  [[nodiscard]] double bin_rad_s() const { return bin_; }

 private:
  Eigen::VectorXd power_;
  double bin_;
  double resolution_;  // rad/s
};

/// It refers to the record.
class ModalModel {
 public:
  explicit ModalModel(const SloshRecord& record);

  [[nodiscard]] bool is_driven() const { return drive_.size() > 0; }
  [[nodiscard]] double duration_s() const { return record_.step_s * static_cast<double>(force_.size() - 1); }
  [[nodiscard]] const Eigen::VectorXd& force() const { return force_; }

  /// The offset, the drift and with a drive the rigid mass; then for each mode its start, as two, and with a drive its
  /// mass.
  [[nodiscard]] const Eigen::MatrixXd& columns(const std::vector<Pole>& poles) const {
    fill_columns(poles);
    return columns_;
  }
  [[nodiscard]] Eigen::Index first_column(std::size_t mode) const {
    return (is_driven() ? 3 : 2) * (static_cast<Eigen::Index>(mode) + 1);
  }

  [[nodiscard]] Regression fit(const std::vector<Pole>& poles) const { return {columns(poles), force_}; }

  /// The poles near these that leave least, by Levenberg and Marquardt.
  [[nodiscard]] std::vector<Pole> refined(const std::vector<Pole>& poles) const;

  [[nodiscard]] Eigen::VectorXcd wave(const Pole& pole, std::size_t mode, const Eigen::VectorXd& coefficients) const;

 private:
  /// With the wave of a unit start, and that of a unit mass under the drive.
  template <class Take>
  void for_each_sample(const Pole& pole, const Take& take) const;
  void fill_columns(const std::vector<Pole>& poles) const;

  const SloshRecord& record_;
  Eigen::VectorXd force_;
  Eigen::VectorXd drive_;
  mutable Eigen::MatrixXd columns_;  // the last ones, whose room is kept
};

inline Eigen::Map<const Eigen::VectorXd> as_column(const std::vector<double>& values) {
  return {values.data(), static_cast<Eigen::Index>(values.size())};
}

}  // namespace microslosh::offline
