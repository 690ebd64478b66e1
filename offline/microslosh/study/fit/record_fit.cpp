#include "microslosh/study/fit/record_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/study/fit/fit_figure.hpp"
#include "microslosh/study/fit/modal_fit.hpp"
#include "microslosh/table_format.h"

namespace microslosh::offline {
namespace {

constexpr double radians_a_cycle = 2 * std::numbers::pi;
constexpr double least_periods = 3;
constexpr double telling_errors = 4;  // so many standard errors from zero are no chance

/// Of the strongest oscillation, rad/s.
double strongest_omega(const SloshRecord& record) {
  const std::vector<double> peaks = Spectrum(ModalModel(record).fit({}).residual, record.step_s).peaks(1);
  return peaks.empty() ? 1 / record.step_s : peaks.front();
}

/// A free decay starts after its kick. Returns a warning if the record has a quiet time before that.
std::optional<std::string> start_after_kick(SloshRecord& record, double omega) {
  const Eigen::VectorXd sizes = ModalModel(record).fit({}).residual.cwiseAbs();
  Eigen::Index peak = 0;
  const double most = sizes.maxCoeff(&peak);
  const Eigen::Index onset = std::ranges::find_if(sizes, [&](double size) { return size >= most / 2; }) - sizes.begin();
  const auto period = static_cast<Eigen::Index>(radians_a_cycle / (omega * record.step_s));
  const Eigen::Index start = peak + period;
  if (onset <= period || sizes.size() - start < std::max<Eigen::Index>(4 * period, 32) ||
      sizes.head(onset).mean() > sizes.segment(peak, period).mean() / 2)
    return std::nullopt;
  for (std::vector<double>* const series : {&record.force_n, &record.torque_n_m}) {
    if (!series->empty()) series->erase(series->begin(), series->begin() + start);
  }
  record.start_s += record.step_s * static_cast<double>(start);
  return fmt::format(
      "the force grows at first, and no drive is logged, so the fit is to the decay from {:g} s on. To choose, give "
      "--from",
      record.start_s);
}

/// Means over blocks, down to a hundred samples a period. That filters the drive and its answer alike, so it biases
/// nothing.
void thin_out(SloshRecord& record, double omega) {
  const auto block = static_cast<std::size_t>(
      std::min(radians_a_cycle / (100 * omega * record.step_s), static_cast<double>(record.force_n.size()) / 50'000));
  if (block < 2) return;
  for (std::vector<double>* const series : {&record.force_n, &record.acceleration_m_s2, &record.torque_n_m}) {
    for (std::size_t k = 0; k < series->size() / block; ++k)
      (*series)[k] =
          as_column(*series).segment(static_cast<Eigen::Index>(k * block), static_cast<Eigen::Index>(block)).mean();
    series->resize(series->size() / block);
  }
  record.start_s += record.step_s * static_cast<double>(block - 1) / 2;
  record.step_s *= static_cast<double>(block);
}

/// Two poles that close are one mode, whose frequency or damping changes.
bool are_distinct(const std::vector<Pole>& poles, double duration_s) {
  return std::ranges::all_of(poles, [&](const Pole& pole) {
    return pole.zeta < 0.9 && pole.omega * duration_s > least_periods * radians_a_cycle &&
           std::ranges::count_if(poles, [&](const Pole& other) {
             return std::abs(other.omega - pole.omega) < std::max(0.04, std::min(other.zeta, pole.zeta)) * pole.omega;
           }) == 1;
  });
}

/// Adds the pole that explains most of what the others leave, if that stands out of the noise around it.
std::optional<std::vector<Pole>> with_next_pole(const ModalModel& model, const std::vector<Pole>& poles,
                                                double step_s) {
  const Eigen::VectorXd before = model.fit(poles).residual;
  const double rounding = 1e-22 * model.force().squaredNorm() + 1e-7 * model.fit({}).residual.squaredNorm();
  if (before.squaredNorm() <= rounding) return std::nullopt;
  std::vector<Pole> best;
  double least = HUGE_VAL;
  for (const double omega : Spectrum(before, step_s).peaks(5)) {
    for (const double zeta : {std::min(1 / (omega * model.duration_s()), 0.01), 0.02, 0.15}) {
      std::vector<Pole> trial = poles;
      trial.push_back({omega, zeta});
      if (!poles.empty() && !are_distinct(trial, model.duration_s())) continue;
      if (const double left = model.fit(trial).residual.squaredNorm(); left < least) {
        least = left;
        best = std::move(trial);
      }
    }
  }
  if (best.empty()) return std::nullopt;
  // The highest of n peaks of noise explains about 2 log n variances.
  const auto stands_out = [&](double share) {
    const Eigen::VectorXd after = model.fit(best).residual;
    const double chance =
        (10 + 5 * std::log(static_cast<double>(before.size()))) * Spectrum(after, step_s).noise_at(best.back());
    return before.squaredNorm() - after.squaredNorm() > share * std::max(chance, rounding);
  };
  if (before.size() > 100'000 && !stands_out(0.5)) return std::nullopt;  // to refine noise takes longest of all
  best = model.refined(best);
  return stands_out(1) && (poles.empty() || are_distinct(best, model.duration_s())) ? std::optional(best)
                                                                                    : std::nullopt;
}

/// Beyond a drive's band the accelerometer logs only its own noise. A pole there would serve to filter that.
bool is_beyond_drive(const SloshRecord& record, const Pole& pole) {
  if (record.acceleration_m_s2.empty()) return false;
  const auto drive = as_column(record.acceleration_m_s2);
  const Spectrum spectrum(drive.array() - drive.mean(), record.step_s);
  Eigen::VectorXd power = spectrum.power();
  const double in_band = power.squaredNorm() / power.sum();
  std::nth_element(power.begin(), power.begin() + power.size() / 4, power.end());
  const double floor = power(power.size() / 4) / std::log(4.0 / 3);  // the mean of noise, from its quartile
  return spectrum.mean_around(pole.omega, 0.03 * pole.omega) < std::min(5 * floor, 0.01 * in_band);
}

/// In the order in which they are found, with one more than is asked for if there is one: it would bias the others.
std::vector<Pole> find_poles(const SloshRecord& record, const ModalModel& model, int modes) {
  std::vector<Pole> poles;
  while (std::ssize(poles) <= modes) {
    const std::optional<std::vector<Pole>> more = with_next_pole(model, poles, record.step_s);
    // A first pole that is sharp may be a free wave, whatever the drive.
    if (!more || ((!poles.empty() || more->back().zeta > 0.05) && is_beyond_drive(record, more->back()))) break;
    poles = *more;
    if (const double periods = poles.front().omega * model.duration_s() / radians_a_cycle; periods < least_periods) {
      throw InputError(fmt::format("the record has too few periods: about {:.2g} in {:.4g} s, and a fit needs {}",
                                   periods, model.duration_s(), least_periods));
    }
  }
  if (poles.empty() || poles.front().zeta >= 0.9)
    throw InputError(
        "the record has no oscillation: nothing but an offset, a drift, a rigid mass and noise is in its force");
  return poles;
}

/// The values and the errors of a fit, from the model as linear in all its parameters.
class FitAnalysis {
 public:
  FitAnalysis(const SloshRecord& record, const ModalModel& model, const std::vector<Pole>& poles)
      : record_(record),
        model_(model),
        poles_(poles),
        fit_(model.fit(poles)),
        noise_(fit_.residual, record.step_s),
        linear_(fit_.coefficients.size()) {
    columns_.resize(fit_.residual.size(), linear_ + 2 * std::ssize(poles));
    columns_.leftCols(linear_) = model.columns(poles);
    for (std::size_t n = 0; n < poles.size(); ++n) {
      waves_.push_back(model.wave(poles[n], n, fit_.coefficients));
      const double nudge = 1e-4 / (poles[n].omega * model.duration_s());
      for (Eigen::Index k = pole_column(n); const Pole& near : {Pole{poles[n].omega * (1 + nudge), poles[n].zeta},
                                                                Pole{poles[n].omega, poles[n].zeta + nudge}})
        columns_.col(k++) =
            (force_of(near, model.wave(near, n, fit_.coefficients)) - force_of(poles[n], waves_[n])) / nudge;
    }
    covariance_ = Regression(columns_, model.force()).covariance;
  }

  [[nodiscard]] const Eigen::VectorXd& residual() const { return fit_.residual; }

  [[nodiscard]] FittedMode mode(std::size_t n) const {
    const Pole& pole = poles_[n];
    const auto error = [&](Eigen::Index k) { return std::sqrt(covariance_(k, k) * noise_.noise_at(pole)); };
    const double hz = pole.omega / radians_a_cycle;
    FittedMode found{{hz, hz * error(pole_column(n))}, {pole.zeta, error(pole_column(n) + 1)}};
    if (const Eigen::Index k = model_.first_column(n) + 2; model_.is_driven())
      found.mass_kg = {fit_.coefficients(k), error(k)};
    if (!record_.torque_n_m.empty()) found.height_m = height(n);
    return found;
  }

  [[nodiscard]] Estimate total_mass() const {
    if (!model_.is_driven()) return {};
    Eigen::VectorXd masses = Eigen::VectorXd::Zero(covariance_.rows());
    for (Eigen::Index k = 2; k < linear_; k += 3) masses(k) = 1;
    const double noise = std::max(noise_.noise_at(poles_.front()), noise_.power().mean());
    return {masses.head(linear_).dot(fit_.coefficients), std::sqrt(masses.dot(covariance_ * masses) * noise)};
  }

  /// Lets the pole move in proportion to the wave's size, and asks whether the record needs that.
  [[nodiscard]] std::optional<std::string> change_with_amplitude(std::size_t n) const {
    const Pole& pole = poles_[n];
    const Eigen::VectorXd size = waves_[n].cwiseAbs() / waves_[n].cwiseAbs().maxCoeff();
    const Eigen::VectorXcd change = response_of(pole, record_.step_s, pole.omega * waves_[n].cwiseProduct(size));
    Eigen::MatrixXd wider(columns_.rows(), columns_.cols() + 2);
    wider << columns_, force_of(pole, change * std::complex(0.0, 1.0)), force_of(pole, -change);
    const Regression found(wider, fit_.residual);
    const double noise = Spectrum(found.residual, record_.step_s).noise_at(pole);
    const auto span = [&](Eigen::Index k, double least) -> std::optional<PlotPoint> {
      const Eigen::Index own = columns_.cols() + k;
      const double step = found.coefficients(own);
      if (std::abs(step) < std::max(least, telling_errors * std::sqrt(found.covariance(own, own) * noise)))
        return std::nullopt;
      const double at_none = found.coefficients(pole_column(n) + k);
      return PlotPoint{at_none + step, at_none + step * size.minCoeff()};
    };
    const double hz = pole.omega / radians_a_cycle;
    std::string text;
    if (const auto shift = span(0, std::max(0.002, 0.1 * pole.zeta)))
      text = fmt::format("its frequency from {:.4g} to {:.4g} Hz", hz * (1 + shift->x), hz * (1 + shift->y));
    if (const auto shift = span(1, 0.15 * std::abs(pole.zeta) + 1e-4))
      text += fmt::format("{}its damping ratio from {:.2g} to {:.2g}", text.empty() ? "" : ", and ",
                          pole.zeta + shift->x, std::max(pole.zeta + shift->y, 0.0));
    if (text.empty()) return std::nullopt;
    return fmt::format(
        "the mode at {:.4g} Hz changes with the amplitude, and the result is a mean. From the largest wave to the "
        "smallest it takes, roughly, {}",
        hz, text);
  }

 private:
  [[nodiscard]] Eigen::Index pole_column(std::size_t n) const { return linear_ + 2 * static_cast<Eigen::Index>(n); }

  /// A mode's torque is its force times its height, and the weight of its mass times its displacement.
  [[nodiscard]] Estimate height(std::size_t n) const {
    const Eigen::Index rigid = model_.first_column(0);
    Eigen::MatrixXd arms(columns_.rows(), rigid + std::ssize(poles_));
    arms.leftCols(rigid) = columns_.leftCols(rigid);
    Eigen::VectorXd torque = as_column(record_.torque_n_m);
    for (std::size_t k = 0; k < poles_.size(); ++k) {
      arms.col(rigid + static_cast<Eigen::Index>(k)) = force_of(poles_[k], waves_[k]);
      torque -= record_.axial_acceleration_m_s2 / poles_[k].rate().imag() * waves_[k].imag();
    }
    const Regression found(arms, torque);
    const Eigen::Index own = rigid + static_cast<Eigen::Index>(n);
    const double arm = found.coefficients(own) + record_.axial_acceleration_m_s2 / std::pow(poles_[n].omega, 2);
    const double noise =
        Spectrum(found.residual, record_.step_s).noise_at(poles_[n]) + arm * arm * noise_.noise_at(poles_[n]);
    return {found.coefficients(own), std::sqrt(found.covariance(own, own) * noise)};
  }

  const SloshRecord& record_;
  const ModalModel& model_;
  const std::vector<Pole>& poles_;
  Regression fit_;
  Spectrum noise_;
  Eigen::Index linear_;  // columns come first, then each pole's: by the logarithm of omega, and by zeta
  Eigen::MatrixXd columns_;
  Eigen::MatrixXd covariance_;
  std::vector<Eigen::VectorXcd> waves_;
};

/// A gauge may read the force on the liquid in place of the liquid's. That makes every mass negative.
void judge_masses(RecordFit& fit) {
  if (const Estimate& first = fit.modes.front().mass_kg; first.value < -telling_errors * first.error) {
    fit.warnings.emplace_back(
        "the force has the other sign than the liquid's on the tank, and is turned, with any torque");
    fit.total_mass_kg.value *= -1;
    for (FittedMode& mode : fit.modes) mode.mass_kg.value *= -1;
  }
  for (FittedMode& mode : fit.modes) {
    const double hz = mode.frequency_hz.value;
    if (mode.mass_kg.value < telling_errors * mode.mass_kg.error) {
      fit.warnings.push_back(
          fmt::format("the drive does not give a mass for the mode at {:.4g} Hz: it may not reach that far, or the "
                      "mode is the rig's",
                      hz));
      mode.mass_kg = fit.total_mass_kg = {};
    }
    if (mode.damping_ratio.value < telling_errors * mode.damping_ratio.error)
      fit.warnings.push_back(
          fmt::format("the record is too short or too noisy for the damping of the mode at {:.4g} Hz", hz));
    const double ratio = hz / fit.modes.front().frequency_hz.value;
    if (ratio > 1.5 && ratio < 3.5 && std::abs(ratio - std::round(ratio)) < 0.005 * ratio)
      fit.warnings.push_back(fmt::format("the mode at {:.4g} Hz may be a harmonic of the strongest", hz));
  }
}

}  // namespace

RecordFit fit_record(SloshRecord record, int modes) {
  require_within("--modes", modes, 1, MICROSLOSH_MAX_LATERAL_MODES);
  if (std::ssize(record.force_n) < 16 + 8 * modes)
    throw InputError(fmt::format("the record has too few periods: {} samples cannot hold them", record.force_n.size()));
  for (std::vector<double>* const series : {&record.acceleration_m_s2, &record.torque_n_m}) {
    if (!series->empty() && as_column(*series).minCoeff() == as_column(*series).maxCoeff()) series->clear();
  }
  RecordFit fit;
  const double omega = strongest_omega(record);
  if (const auto warning = record.acceleration_m_s2.empty() ? start_after_kick(record, omega) : std::nullopt)
    fit.warnings.push_back(*warning);
  thin_out(record, omega);

  const ModalModel model(record);
  const std::vector<Pole> poles = find_poles(record, model, modes);
  const FitAnalysis analysis(record, model, poles);
  for (std::size_t n = 0; n < std::min<std::size_t>(poles.size(), modes); ++n) {
    fit.modes.push_back(analysis.mode(n));
    if (const auto warning = analysis.change_with_amplitude(n)) fit.warnings.push_back(*warning);
  }
  fit.total_mass_kg = analysis.total_mass();
  judge_masses(fit);
  std::ranges::sort(fit.modes, {}, [](const FittedMode& mode) { return mode.frequency_hz.value; });
  if (std::ssize(poles) < modes) {
    fit.warnings.push_back(fmt::format("the record cannot carry {} modes: only {} stand{} out of its noise", modes,
                                       poles.size(), poles.size() > 1 ? "" : "s"));
  } else if (std::ssize(poles) > modes) {
    fit.warnings.push_back(
        fmt::format("the record has a further mode, at {:.4g} Hz, which is fitted but not listed: raise --modes",
                    poles.back().omega / radians_a_cycle));
  }
  fit.unexplained_share = analysis.residual().norm() / model.fit({}).residual.norm();
  if (fit.unexplained_share > 0.3)
    fit.warnings.push_back(
        fmt::format("the fit leaves {:.0f}% of the slosh force unexplained: see in --figure whether that is noise",
                    100 * fit.unexplained_share));
  fit.figure = fit_figure(record, analysis.residual());
  return fit;
}

}  // namespace microslosh::offline
