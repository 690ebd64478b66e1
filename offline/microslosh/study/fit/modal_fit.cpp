#include "microslosh/study/fit/modal_fit.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <bit>
#include <numbers>
#include <unsupported/Eigen/FFT>
#include <unsupported/Eigen/LevenbergMarquardt>

namespace microslosh::offline {
namespace {

/// Short of the subnormal numbers, which are slow.
std::complex<double> flushed(std::complex<double> value) {
  return std::abs(value.real()) + std::abs(value.imag()) > 1e-100 ? value : 0;
}

/// One exact step of W' = rate W + input.
class WaveStep {
 public:
  WaveStep(const Pole& pole, double step_s)
      : turn_(pole.rate() * step_s),
        decay_(std::exp(turn_)),
        of_end_(step_s * (decay_ - 1.0 - turn_) / (turn_ * turn_)),
        of_start_(step_s * (decay_ - 1.0) / turn_ - of_end_) {}

  template <class Input>
  std::complex<double> operator()(std::complex<double> wave, Input start, Input end) const {
    return flushed(decay_ * wave + of_start_ * start + of_end_ * end);
  }

 private:
  std::complex<double> turn_;
  std::complex<double> decay_;
  std::complex<double> of_end_;
  std::complex<double> of_start_;
};

std::complex<double> force_per_wave(const Pole& pole) { return -pole.rate() * pole.rate() / pole.rate().imag(); }

/// Each pole is two numbers near 1, so that a finite difference suits both.
class PoleResidual : public Eigen::DenseFunctor<double> {
 public:
  PoleResidual(const ModalModel& model, std::vector<Pole> start, double step_s)
      : DenseFunctor(2 * static_cast<int>(start.size()), static_cast<int>(model.force().size())),
        model_(&model),
        start_(std::move(start)),
        step_s_(step_s) {}

  [[nodiscard]] std::vector<Pole> poles_at(const Eigen::VectorXd& place) const {
    std::vector<Pole> poles = start_;
    for (Eigen::Index i = 0; Pole & pole : poles) {
      pole.omega = std::clamp(pole.omega * place(i++), 1 / model_->duration_s(), 3 / step_s_);
      pole.zeta =
          std::clamp(pole.zeta + place(i++) - 1, std::max(-3 / (pole.omega * model_->duration_s()), -0.5), 0.95);
    }
    return poles;
  }

  int operator()(const Eigen::VectorXd& place, Eigen::VectorXd& residual) const {
    residual = model_->fit(poles_at(place)).residual;
    return 0;
  }

 private:
  const ModalModel* model_;
  std::vector<Pole> start_;
  double step_s_;
};

}  // namespace

Eigen::VectorXd force_of(const Pole& pole, const Eigen::VectorXcd& wave) {
  return (wave * force_per_wave(pole)).imag();
}

Eigen::VectorXcd response_of(const Pole& pole, double step_s, const Eigen::VectorXcd& input) {
  const WaveStep step(pole, step_s);
  Eigen::VectorXcd wave = Eigen::VectorXcd::Zero(input.size());
  for (Eigen::Index k = 1; k < input.size(); ++k) wave(k) = step(wave(k - 1), input(k - 1), input(k));
  return wave;
}

Regression::Regression(const Eigen::MatrixXd& columns, const Eigen::VectorXd& values) {
  // In blocks that stay in the cache.
  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(columns.cols(), columns.cols());
  for (Eigen::Index row = 0; row < columns.rows(); row += 1024) {
    const auto block = columns.middleRows(row, std::min<Eigen::Index>(1024, columns.rows() - row));
    for (Eigen::Index i = 0; i < columns.cols(); ++i) {
      for (Eigen::Index j = 0; j <= i; ++j) normal(j, i) = normal(i, j) += block.col(i).dot(block.col(j));
    }
  }
  const Eigen::VectorXd scales = (normal.diagonal().array() + 1e-300).rsqrt();
  normal = scales.asDiagonal() * normal * scales.asDiagonal();
  normal.diagonal().array() += 1e-13;  // for columns that the record cannot tell apart
  const Eigen::MatrixXd inverse = normal.ldlt().solve(Eigen::MatrixXd::Identity(normal.rows(), normal.cols()));
  covariance = scales.asDiagonal() * inverse * scales.asDiagonal();
  coefficients = covariance * (columns.transpose() * values);
  residual = values - columns * coefficients;
}

Spectrum::Spectrum(const Eigen::VectorXd& series, double step_s)
    : resolution_(2 * std::numbers::pi / (step_s * static_cast<double>(series.size()))) {
  std::vector<double> padded(series.begin(), series.end());
  padded.resize(std::bit_ceil(2 * padded.size()));
  Eigen::FFT<double> transform({}, Eigen::FFT<double>::HalfSpectrum);
  std::vector<std::complex<double>> bins;
  transform.fwd(bins, padded);
  power_ = Eigen::Map<Eigen::VectorXcd>(bins.data(), std::ssize(bins)).cwiseAbs2() / static_cast<double>(series.size());
  bin_ = 2 * std::numbers::pi / (step_s * static_cast<double>(padded.size()));
}

std::vector<double> Spectrum::peaks(std::size_t count) const {
  Eigen::VectorXd left = power_;
  left.head(1 + static_cast<Eigen::Index>(0.7 * resolution_ / bin_)).setZero();
  std::vector<double> found;
  for (Eigen::Index top = 0; found.size() < count && left.maxCoeff(&top) > 0;) {
    found.push_back(bin_ * static_cast<double>(top));
    const Eigen::Index first = std::max<Eigen::Index>(top - top / 10 - 2, 0);
    left.segment(first, std::min(top + top / 10 + 3, left.size()) - first).setZero();
  }
  return found;
}

double Spectrum::mean_around(double omega, double reach) const {
  const auto last_bin = static_cast<double>(power_.size() - 1);
  const auto first = static_cast<Eigen::Index>(std::clamp((omega - reach) / bin_, 0.0, last_bin));
  const auto last = static_cast<Eigen::Index>(std::clamp((omega + reach) / bin_, 0.0, last_bin));
  return power_.segment(first, last - first + 1).mean();
}

double Spectrum::noise_at(const Pole& pole) const {
  const double narrow = std::max(2 * pole.zeta * pole.omega, 6 * resolution_);
  return std::max(mean_around(pole.omega, narrow),
                  mean_around(pole.omega, std::max({narrow, 0.3 * pole.omega, 20 * resolution_})));
}

ModalModel::ModalModel(const SloshRecord& record) : record_(record), force_(as_column(record.force_n)) {
  if (record.acceleration_m_s2.empty()) return;
  // Straight lines between samples lose (omega h)^2 / 12 of a smooth drive, which this gives back.
  const auto given = as_column(record.acceleration_m_s2);
  const Eigen::Index inner = given.size() - 2;
  drive_ = -given;
  drive_.segment(1, inner) += (given.head(inner) - 2 * given.segment(1, inner) + given.tail(inner)) / 12;
}

template <class Take>
void ModalModel::for_each_sample(const Pole& pole, const Take& take) const {
  const WaveStep step(pole, record_.step_s);
  std::complex<double> free = 1;
  std::complex<double> driven = 0;
  for (Eigen::Index k = 0; k < force_.size(); ++k) {
    if (k > 0) free = step(free, 0.0, 0.0);
    if (k > 0 && is_driven()) driven = step(driven, drive_(k - 1), drive_(k));
    take(k, free, driven);
  }
}

void ModalModel::fill_columns(const std::vector<Pole>& poles) const {
  columns_.resize(force_.size(), first_column(poles.size()));
  columns_.col(0).setOnes();
  columns_.col(1).setLinSpaced(-1, 1);
  if (is_driven()) columns_.col(2) = -as_column(record_.acceleration_m_s2);
  for (std::size_t n = 0; n < poles.size(); ++n) {
    const std::complex<double> gain = force_per_wave(poles[n]);
    const Eigen::Index first = first_column(n);
    for_each_sample(poles[n], [&](Eigen::Index k, std::complex<double> free, std::complex<double> driven) {
      columns_(k, first) = (gain * free).imag();
      columns_(k, first + 1) = (gain * free).real();
      if (is_driven()) columns_(k, first + 2) = (gain * driven).imag();
    });
  }
}

Eigen::VectorXcd ModalModel::wave(const Pole& pole, std::size_t mode, const Eigen::VectorXd& coefficients) const {
  const Eigen::Index first = first_column(mode);
  const std::complex start(coefficients(first), coefficients(first + 1));
  const double mass_kg = is_driven() ? coefficients(first + 2) : 0;
  Eigen::VectorXcd found(force_.size());
  for_each_sample(pole, [&](Eigen::Index k, std::complex<double> free, std::complex<double> driven) {
    found(k) = start * free + mass_kg * driven;
  });
  return found;
}

std::vector<Pole> ModalModel::refined(const std::vector<Pole>& poles) const {
  Eigen::NumericalDiff<PoleResidual> residual(PoleResidual(*this, poles, record_.step_s));
  Eigen::LevenbergMarquardt<Eigen::NumericalDiff<PoleResidual>> search(residual);
  search.setFtol(0.01 / static_cast<double>(force_.size()));  // a tenth of a standard error
  search.setMaxfev(Eigen::Index{20} * (residual.inputs() + 2));
  search.setFactor(0.1);
  Eigen::VectorXd place = Eigen::VectorXd::Ones(residual.inputs());
  search.minimize(place);
  return residual.poles_at(place);
}

}  // namespace microslosh::offline
