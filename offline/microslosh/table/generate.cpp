#include "microslosh/table/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/audit.hpp"
#include "microslosh/table/bulk/bulk_block.hpp"
#include "microslosh/table/domain.hpp"
#include "microslosh/table/fit/fresh_points.hpp"
#include "microslosh/table/measured/measured_table.hpp"
#include "microslosh/table/warnings.hpp"

namespace microslosh::offline {
namespace {

// Shares of the tolerance. The fit aims at the first at its own samples, or at the next two as size matters more.
// A check passes at the last, which leaves the rest for the points between those that are checked.
constexpr double usual_goal = 0.55;
constexpr double lean_goal = 0.72;
constexpr double tight_goal = 0.78;
constexpr double accepted_share = 0.85;

// A lean spline fails more checks. Beyond this size they take too long, and it stays lean only if the table is full.
constexpr Eigen::Index most_lean_nodes = 2400;

constexpr int max_rounds = 60;
constexpr int max_squeezes = 4;

/// The one loop, for every kind of tank. In each round, each part that has not passed gets fresh points. They check
/// its spline if that is ready, and join its fit unless it passes.
class Generator {
 public:
  Generator(const TableSpec& spec, const GenerateOptions& options)
      : spec_(spec),
        options_(options),
        domain_((spec.wall ? piece_domain : grid_domain)(spec, options)),
        blocks_(spec.bulk_motion ? bulk_block(spec, options) : std::vector<std::uint32_t>()),
        parts_(domain_->parts()),
        passed_(parts_.size()),
        roundings_(parts_.size()) {
    for (const Part* const part : parts_) {
      fits_.emplace_back(*part, usual_goal * spec.tolerance, accepted_share * spec.tolerance);
      if (part->is_large()) fits_.back().aim_at(lean_goal * spec.tolerance, true);
    }
  }

  GeneratedTable run() {
    std::optional<TableImage> image;
    for (int round = 1; round <= max_rounds; ++round) {
      for (std::size_t k = 0; k < parts_.size(); ++k) {
        if (!passed_[k]) advance(k, image);
      }
      if (all_passed() && is_just_over_a_sector(image.value())) squeeze(tight_goal);
      const bool is_done = all_passed() && passes_audit(image.value());
      if (is_done) return {spec_, std::move(image.value()), total_errors(), domain_->left_out()};
      image = fitted_image(round);
    }
    give_up(fmt::format("in {} rounds of refinement", max_rounds));
  }

 private:
  [[nodiscard]] bool all_passed() const {
    return std::ranges::all_of(passed_, [](const auto& errors) { return errors.has_value(); });
  }

  [[nodiscard]] TableErrors total_errors() const {
    TableErrors total(spec_);
    for (const std::optional<TableErrors>& errors : passed_) total.include(errors.value());
    return total;
  }

  void advance(std::size_t k, const std::optional<TableImage>& image) {
    // A check takes the likeliest places first, and ends at the first batch that fails.
    const bool checks = image && fits_[k].is_ready();
    std::array<std::vector<Line>, RegionFit::suspicions> batches;
    for (const Line& line : fits_[k].fresh_points())
      batches.at(checks ? fits_[k].suspicion_of(line) : 0).push_back(line);
    Findings total{TableErrors(spec_)};
    const auto passes = [](const Findings& found) {
      return found.unsettled.empty() && found.errors.worst_share() <= accepted_share;
    };
    for (const std::vector<Line>& lines : batches) {
      Findings found = solve_lines(k, lines, checks ? &*image : nullptr,
                                   checks  ? "verifying"
                                   : image ? "fitting"
                                           : "placing knots");
      for (const double reach : {0.2, 0.07, 0.02}) {
        if (checks && (reach > 0.05 || !passes(found)))
          found.include(solve_lines(k, around_worst(k, found, 2 + lines.size() / 150, reach), &*image, "verifying"));
      }
      total.include(std::move(found));
      if (!passes(total)) break;
    }
    if (!image) parts_[k]->scale_channels(total.entries);
    if (checks && passes(total)) {
      passed_[k] = total.errors;
    } else {
      if (checks) require_curable(k, total);
      learn(k, total.entries, total.unsettled);
    }
  }

  /// No knot helps where the spline is right and the runtime still errs, by its rounding to float.
  void require_curable(std::size_t k, const Findings& found) {
    constexpr int most_in_a_row = 6;
    const auto worst = std::ranges::max_element(found.entries, {}, &Findings::Entry::share);
    const std::optional<FitSample> sample =
        worst != found.entries.end() && worst->share > 1 ? parts_[k]->encode(worst->sample) : std::nullopt;
    const bool is_rounding = sample && fits_[k].error_at(*sample) / spec_.tolerance < worst->share / 2;
    roundings_[k] = is_rounding ? roundings_[k] + 1 : 0;
    if (roundings_[k] < most_in_a_row) return;
    throw ConvergenceError(fmt::format(
        "the table cannot meet tolerance = {}, because the model changes faster than a float resolves: {}. Raise the "
        "tolerance to {:.0e}, or narrow the ranges to leave that point out",
        spec_.tolerance, describe(found.errors.worst(), accepted_share), 2 * worst->share * spec_.tolerance));
  }

  Findings solve_lines(std::size_t k, const std::vector<Line>& lines, const TableImage* image, std::string_view stage) {
    std::vector<Queries> groups;
    groups.reserve(lines.size());
    for (const Line& line : lines) groups.push_back(parts_[k]->queries(line));
    return check_points(spec_, image != nullptr ? std::optional(image->view()) : std::nullopt, groups, stage,
                        reporting(groups));
  }

  /// The largest errors of a check lie on the slopes of their peaks, so it goes on around them.
  std::vector<Line> around_worst(std::size_t k, Findings& found, std::size_t count, double reach) const {
    const std::size_t peaks = std::min(count, found.entries.size());
    std::ranges::stable_sort(found.entries, std::greater(), &Findings::Entry::share);
    std::vector<Line> lines;
    for (const auto& [sample, share] : std::span(found.entries).first(peaks)) {
      if (const std::optional<FitSample> peak = share > accepted_share / 2 ? parts_[k]->encode(sample) : std::nullopt)
        std::ranges::move(points_around(*parts_[k], fits_[k].spline().axes, peak->point, reach),
                          std::back_inserter(lines));
    }
    return lines;
  }

  /// Feeds a failed check back: a wrong status into the coverage, and the values into the fit.
  void learn(std::size_t k, const std::vector<Findings::Entry>& entries, Queries wrong) {
    std::vector<FitSample> samples;
    for (const auto& [sample, share] : entries) {
      std::optional<FitSample> encoded = parts_[k]->encode(sample);
      const auto [angle, bond, fill] = sample.point();
      if (!encoded) {
        if (share == 0 || share > accepted_share)
          wrong.push_back({static_cast<float>(angle), static_cast<float>(bond), static_cast<float>(fill)});
        continue;
      }
      // The channels' errors can add up in what the runtime derives from them. Then they count for more here.
      const double foreseen = share > accepted_share ? fits_[k].error_at(*encoded) / spec_.tolerance : share;
      if (foreseen < share) encoded->sensitivities *= std::min(share / foreseen, 2.0);
      samples.push_back(std::move(*encoded));
    }
    if (!wrong.empty()) domain_->leave_out(wrong);
    passed_[k].reset();
    if (squeezes_ == 0 && !fits_[k].samples().empty() && nodes_of(fits_[k].spline().axes) > most_lean_nodes)
      fits_[k].aim_at(usual_goal * spec_.tolerance, false);
    fits_[k].learn(std::move(samples), !wrong.empty());
  }

  /// The audit is that of `--check`. It takes no hint from the parts, and so also finds what lies between them.
  bool passes_audit(const TableImage& image) {
    const Findings found = audit(spec_, image.view(), options_);
    if (!found.unsettled.empty()) domain_->leave_out(found.unsettled);
    for (std::size_t k = 0; k < parts_.size(); ++k) {
      std::vector<Findings::Entry> failed;
      std::ranges::copy_if(found.entries, std::back_inserter(failed), [&](const Findings::Entry& entry) {
        return entry.share > (1 + accepted_share) / 2 && image.piece_at(entry.sample.point()) == k;
      });
      if (!failed.empty()) learn(k, failed, {});
    }
    return found.unsettled.empty() && all_passed();
  }

  /// Throws ConvergenceError as soon as it is plain that the table will not fit.
  TableImage fitted_image(int round) {
    TableImage image = domain_->image(fits_).with_blocks(blocks_);
    const std::size_t bytes = image.bytes().size();
    double expected = 0;
    for (std::size_t k = 0; k < parts_.size(); ++k)
      expected += fits_[k].expected_nodes() * static_cast<double>(parts_[k]->node_bytes());
    const std::string limit = fmt::format("within max_bytes = {}", spec_.max_bytes);
    // The first rounds' estimates are rough, and may be several times too high.
    const auto room = static_cast<double>(spec_.max_bytes);
    if (round >= 3 && expected > 4 * room)
      give_up(fmt::format("{}: it would take about {:.0f} bytes", limit, expected));
    const bool is_ready = std::ranges::all_of(fits_, &RegionFit::is_ready);
    if (bytes <= spec_.max_bytes) return image;
    if (!is_ready && bytes <= 2 * spec_.max_bytes) return image;
    if (squeezes_ >= max_squeezes) give_up(fmt::format("{}: it already takes {} bytes", limit, bytes));
    squeeze(lean_goal);
    return fitted_image(round);
  }

  /// Where size matters, a table that nearly fits a 64 KiB sector of flash is worth more tries.
  [[nodiscard]] bool is_just_over_a_sector(const TableImage& image) const {
    constexpr std::size_t sector = 65536;
    const std::size_t bytes = image.bytes().size();
    return squeezes_ < max_squeezes - 1 && std::ranges::any_of(parts_, &Part::is_large) && bytes > sector &&
           bytes < sector + sector / 8;
  }

  void squeeze(double goal) {
    ++squeezes_;
    for (std::size_t k = 0; k < parts_.size(); ++k) {
      fits_[k].aim_at(goal * spec_.tolerance, true);
      learn(k, {}, {});
    }
  }

  /// Names the point that is furthest from its goal, and what would help most.
  [[noreturn]] void give_up(const std::string& limit) const {
    const auto worst_of = [](const RegionFit& fit) { return fit.spline().errors.maxCoeff(); };
    const auto fit = std::ranges::max_element(fits_, {}, worst_of);
    Eigen::Index worst = 0;
    fit->spline().errors.maxCoeff(&worst);
    const auto [angle, bond, place] = fit->samples()[worst].point;
    const Findings found =
        check_points(spec_, domain_->image(fits_).view(),
                     {parts_[fit - fits_.begin()]->queries({angle, bond, {place}})}, "verifying", {});
    throw ConvergenceError(fmt::format(
        "the table cannot meet tolerance = {} {}. So far {}. Raise max_bytes or the tolerance, {}, or ask for fewer "
        "modes",
        spec_.tolerance, limit, describe(found.errors.worst(), accepted_share),
        spec_.contact_angle_deg.is_single() ? "narrow the ranges to leave that point out"
                                            : "narrow the ranges, above all that of the contact angle"));
  }

  /// The options, with the progress of some groups of solves turned into that of the whole.
  GenerateOptions reporting(const std::vector<Queries>& groups) {
    double points = 0;
    for (const Queries& group : groups) points += static_cast<double>(group.size());
    // A round takes about three points a node. A part that is not ready needs a few rounds at its final size.
    double to_come = 0;
    for (std::size_t k = 0; k < parts_.size(); ++k) {
      if (!passed_[k]) to_come += 3 * (fits_[k].is_ready() ? 1.5 : 3) * std::max(fits_[k].expected_nodes(), 200.0);
    }
    GenerateOptions options = options_;
    options.on_progress = [this, points, before = solved_, all = solved_ + std::max(to_come, 1.1 * points)](
                              std::string_view stage, std::size_t done, std::size_t total) {
      share_done_ =
          std::max(share_done_, (before + points * static_cast<double>(done) / static_cast<double>(total)) / all);
      if (options_.on_share_done) options_.on_share_done(share_done_);
      if (options_.on_progress) options_.on_progress(stage, done, total);
    };
    solved_ += points;
    return options;
  }

  const TableSpec& spec_;
  const GenerateOptions& options_;
  std::unique_ptr<Domain> domain_;
  std::vector<std::uint32_t> blocks_;  // that follow the splines
  std::vector<Part*> parts_;
  std::vector<RegionFit> fits_;
  std::vector<std::optional<TableErrors>> passed_;  // a part's values do not depend on the others', so it stays passed
  std::vector<int> roundings_;                      // for each part, the checks in a row that failed by rounding
  int squeezes_ = 0;
  double solved_ = 0;
  double share_done_ = 0;
};

}  // namespace

GeneratedTable generate_table(const TableSpec& spec, const GenerateOptions& options) {
  require_valid(spec);
  if (spec.measured) return measured_table(spec, options);
  GeneratedTable table = Generator(spec, options).run();
  table.warnings = warnings_of(spec, table.image.view(), options);
  return table;
}

}  // namespace microslosh::offline
