#include "microslosh/table/pieces/generate_pieces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "microslosh/lookup.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/channels.hpp"
#include "microslosh/table/pieces/piece_image.hpp"

namespace microslosh::offline {
namespace {

constexpr std::uint32_t max_attempts = 12;
// Of each bound. It is less than a cylinder's, for a piece has edges that the check points cannot follow exactly.
constexpr double accepted_in_pieces = 0.8;
constexpr double first_goal = 0.65;  // of the tolerance, for the error that the samples' differences predict

struct Verdict {
  TableErrors errors;
  std::vector<FitSample> samples{};  ///< to mend the fit with, if it has failed
};

/// Looks up the check points of one piece through the runtime, in float, and compares them with the solver.
Verdict verify_piece(const ShapedDomain& domain, const Piece& piece, const PieceSampler& sampler, const Points& points,
                     TableView table, const GenerateOptions& options) {
  const TableErrors none(domain.spec(), options.bounds_fixed_part);
  constexpr std::size_t batch = 16;
  std::vector<Verdict> verdicts((points.size() + batch - 1) / batch, {none});
  run_stage(options, "verifying", verdicts.size(), [&](std::size_t k) {
    for (std::size_t i = k * batch; i < std::min((k + 1) * batch, points.size()); ++i) {
      const ResultFor<TableView> result = lookup(
          table, Point<float>{static_cast<float>(points[i][angle_axis]), static_cast<float>(points[i][bond_axis]),
                              static_cast<float>(domain.fill_at(piece, points[i]).value())});
      const Point<double> used{result.point.contact_angle_deg, result.point.bond, result.point.fill};
      std::optional<PieceSampler::Solved> solved = sampler.solve(used);
      if (!solved) {
        throw ConvergenceError(
            fmt::format("the table would cover contact_angle_deg = {:g}, bond = {:g}, fill = {:g}, where the liquid is "
                        "not settled. Narrow the ranges to leave that point out",
                        used.contact_angle_deg, used.bond, used.fill));
      }
      verdicts[k].errors.include(result, solved->truth);
      if (solved->channels) verdicts[k].samples.push_back(std::move(*solved->channels));
    }
  });
  Verdict total{none};
  for (Verdict& verdict : verdicts) {
    total.errors.include(verdict.errors);
    std::move(verdict.samples.begin(), verdict.samples.end(), std::back_inserter(total.samples));
  }
  return total;
}

}  // namespace

GeneratedTable generate_pieces(const TableSpec& spec, const GenerateOptions& options) {
  const ShapedDomain domain(spec, options);
  const auto max_nodes = static_cast<Eigen::Index>(spec.max_bytes / (std::size_t{2} * ModeLayout(spec).channels()));
  std::vector<PieceSampler> samplers;
  samplers.reserve(domain.pieces().size());  // the fits refer to them
  std::vector<RegionFit> fits;
  for (const Piece& piece : domain.pieces()) {
    fits.emplace_back(samplers.emplace_back(domain, piece, options).region(), first_goal * spec.tolerance, max_nodes);
  }

  // A piece's values do not depend on the others, so one that has passed is left alone.
  TableErrors passed(spec, options.bounds_fixed_part);
  std::vector<bool> has_passed(fits.size());
  for (std::uint32_t attempt = 1;; ++attempt) {
    TableImage image = piece_image(domain, samplers, fits);
    TableErrors found = passed;
    for (std::size_t k = 0; k < fits.size(); ++k) {
      if (has_passed[k]) continue;
      Verdict verdict =
          verify_piece(domain, domain.pieces()[k], samplers[k], fits[k].check_points(attempt), image.view(), options);
      found.include(verdict.errors);
      has_passed[k] = verdict.errors.worst_share() <= accepted_in_pieces;
      if (has_passed[k]) {
        passed.include(verdict.errors);
      } else {
        fits[k].add(std::move(verdict.samples));
        fits[k].refine((accepted_in_pieces - 0.02 - 0.05 * attempt) * spec.tolerance);
      }
    }
    const std::size_t bytes = image.bytes().size();
    const bool is_accurate = found.worst_share() <= accepted_in_pieces;
    if (is_accurate && bytes <= spec.max_bytes) return {spec, std::move(image), found, domain.left_out()};
    if (bytes > spec.max_bytes || attempt == max_attempts) {
      give_up(spec, bytes > spec.max_bytes, attempt,
              is_accurate ? fmt::format("it takes {} bytes", bytes)
                          : fmt::format("at {} bytes {}", bytes, describe(found.worst(), accepted_in_pieces)));
    }
  }
}

}  // namespace microslosh::offline
