#include "microslosh/table/pieces/piece_sampler.hpp"

#include <algorithm>
#include <cmath>

#include "microslosh/modes/shaped.hpp"
#include "microslosh/table/channels.hpp"

namespace microslosh::offline {
namespace {

/// Below this Bo, the ratio of a rolling mode's eigenvalue to Bo would be lost in the solver's error.
constexpr double least_rolling_bond = 1e-5;

Case case_at(const TableSpec& spec, const Point<double>& point, int order) {
  return {point.contact_angle_deg, point.bond, point.fill, spec.contact_line, order, spec.wall};
}

}  // namespace

PieceSampler::PieceSampler(const ShapedDomain& domain, const Piece& piece, const GenerateOptions& options)
    : domain_(&domain), piece_(&piece), options_(&options) {
  for (const float offset : flat_offsets(domain.spec())) {
    // The rolling mode's eigenvalue is then exactly zero in coast. Any other may come near zero, so it is shifted.
    const bool rolls = piece.rolls && offsets_.empty();
    offsets_.insert(offsets_.end(), {rolls ? 0 : offset, rolls ? 0 : static_cast<float>(least_eigenvalue_scale)});
  }
}

FitSample PieceSampler::encode(const Sample& sample) const {
  const TableSpec& spec = domain_->spec();
  const Case& problem = sample.lateral.problem;
  const ModeLayout layout(spec);
  FitSample encoded{{problem.contact_angle_deg, problem.bond,
                     domain_->share_at(*piece_, problem.contact_angle_deg, problem.bond, problem.fill)},
                    model_channels(spec, sample),
                    {}};
  Eigen::RowVectorXd& values = encoded.values;
  Eigen::RowVectorXd& sensitivities = encoded.sensitivities = channel_sensitivities(spec, values);
  for (std::uint32_t n = 0; n < layout.modes(); ++n) {
    const std::uint32_t channel = layout.mode_channel(n) + detail::eigenvalue_channel;
    const double scale = problem.bond + offsets_[std::size_t{2} * n];
    sensitivities(channel) = scale / std::max(values(channel), least_eigenvalue_scale);
    values(channel) = (values(channel) + offsets_[std::size_t{2} * n + 1]) / scale;
  }
  if (piece_->rolls && problem.bond < least_rolling_bond) {
    // The slope at zero, from the same contact point under a slight thrust.
    double log_amplitude = 0;
    const Surface surface = Surface::through(*spec.wall, surface_of(problem).contact(), problem.contact_angle_deg,
                                             least_rolling_bond, log_amplitude)
                                .value();
    const Case pushed = case_at(spec, {problem.contact_angle_deg, least_rolling_bond, surface.fill()}, 1);
    values(layout.lateral_channel(0)) =
        solve_on(surface, pushed, {.modes = 1}).modes[0].eigenvalue / least_rolling_bond;
  }
  for (std::uint32_t channel = 0; channel < layout.channels(); ++channel) {
    if (!layout.is_positive(channel)) continue;
    const double root = std::pow(values(channel), 0.125);
    sensitivities(channel) *= 8 * values(channel) / root;
    values(channel) = root;
  }
  return encoded;
}

std::optional<PieceSampler::Solved> PieceSampler::solve(const Point<double>& point) const {
  const TableSpec& spec = domain_->spec();
  const std::optional<Surface> surface = settled_surface(load_of(case_at(spec, point, 1)), point.bond);
  if (!surface) return std::nullopt;
  Solved solved{solve_samples(spec,
                              [&](int order, const SolveOptions& options) {
                                const Case problem = case_at(spec, point, order);
                                if (options_->on_solve) options_->on_solve(problem, {&problem.fill, 1}, options);
                                return std::vector{solve_on(*surface, problem, options)};
                              })
                    .front(),
                {}};
  if (surface->contact().segment == piece_->segment) solved.channels = encode(solved.truth);
  return solved;
}

Region PieceSampler::region() const {
  const auto holds = [this](const PerAxis<double>& point) { return domain_->fill_at(*piece_, point).has_value(); };
  const auto sample = [this](const Points& points) {
    std::vector<std::optional<FitSample>> samples(points.size());
    run_stage(*options_, "fitting", points.size(), [&](std::size_t i) {
      const std::optional<double> fill = domain_->fill_at(*piece_, points[i]);
      const auto solved = fill ? solve({points[i][angle_axis], points[i][bond_axis], *fill}) : std::nullopt;
      if (solved) samples[i] = solved->channels;
    });
    return samples;
  };
  return {piece_->extent, holds, sample, piece_->witnesses, domain_->corners_of(*piece_)};
}

}  // namespace microslosh::offline
