#include "microslosh/study/bands.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace microslosh::offline {
namespace {

/// The share of the way through the range of each cause.
using Place = std::array<double, cause_count>;

std::set<double> ends_of(const std::optional<Range>& factor) {
  return factor ? std::set{factor->least, factor->most} : std::set{1.0};
}

/// Factors on mass between the ends of a range at which a value may turn. Once the fixed part has no inertia left the
/// heights yield, which is a kink, and beyond that the torque participations curve.
std::vector<double> inner_mass_factors(const GridModel& model, const Range& range) {
  const auto yields = [&](double factor) {
    return UncertainTank::with_factors(model, {{}, {}, 1, factor}).lateral[0].height_m != model.lateral[0].height_m;
  };
  const double most = std::min(range.most, UncertainTank::most_mass_factor(model));
  if (!yields(most)) return {};
  Range kink{range.least, most};
  for (int halving = 0; halving < 14; ++halving) {
    const double middle = (kink.least + kink.most) / 2;
    (yields(middle) ? kink.most : kink.least) = middle;
  }
  constexpr int intervals = 8;
  std::vector<double> factors{kink.least};
  for (int i = 1; i < intervals; ++i) factors.push_back(std::lerp(kink.most, most, static_cast<double>(i) / intervals));
  return factors;
}

/// For one kind of contact line.
class Search {
 public:
  Search(const UncertainTank& tank, const Uncertainty& wanted, ContactLine line, const OperatingPoint& at,
         std::span<const ModelValue> values, Bands& bands)
      : tank_(tank),
        mass_factors_(wanted.mass_factor),
        line_(line),
        at_(at),
        values_(values),
        bands_(bands),
        extremes_(2 * values.size()) {
    constexpr std::array<int, cause_count> intervals{10, 2, 2};
    for (const Cause cause : {angle_cause, temperature_cause, mass_cause}) {
      ranges_.at(cause) = tank.range_of(cause, wanted, line);
      intervals_.at(cause) = ranges_.at(cause).is_single() ? 0 : intervals.at(cause);
    }
    for (const double frequency : ends_of(wanted.frequency_factor)) {
      for (const double mass : ends_of(wanted.mass_factor)) {
        for (const double damping : ends_of(wanted.damping_factor))
          factors_.push_back({line, {}, frequency, mass, damping});
      }
    }
  }

  void scan() {
    for (int node = 0; node < (intervals_[0] + 1) * (intervals_[1] + 1) * (intervals_[2] + 1); ++node) {
      Place place{};
      for (int cause = 0, rest = node; cause < static_cast<int>(cause_count); rest /= intervals_.at(cause++) + 1)
        place.at(cause) = rest % (intervals_.at(cause) + 1) * step(cause);
      for (std::size_t cause = 0; cause < cause_count; ++cause) {
        Place before = place;
        before.at(cause) = std::max(place.at(cause) - step(cause), 0.0);
        find_jumps(before, place, 0);
      }
    }
  }

  /// A compass search from each extreme. Those at a corner, as most are, share their trials.
  void refine() {
    constexpr int halvings = 6;
    for (int halving = 1; halving <= halvings; ++halving) {
      std::set<Place> centres;
      for (const std::optional<Place>& extreme : extremes_) {
        if (extreme) centres.insert(*extreme);
      }
      for (const Place& centre : centres) {
        for (std::size_t trial = 0; trial < 2 * cause_count; ++trial) {
          Place beside = centre;
          beside.at(trial / 2) = std::clamp(
              centre.at(trial / 2) + std::ldexp(trial % 2 == 0 ? 1 : -1, -halving) * step(trial / 2), 0.0, 1.0);
          find_jumps(centre, beside, halving + 2);
        }
      }
    }
  }

  /// The place is none for a model that no search should start from.
  void note_with_factors(const std::optional<Place>& place, const GridModel& model) {
    for (const TankCase& factors : factors_) note(place, UncertainTank::with_factors(model, factors));
    if (!mass_factors_) return;
    for (const double factor : inner_mass_factors(model, *mass_factors_))
      note(place, UncertainTank::with_factors(model, {line_, {}, 1, factor}));
  }

 private:
  [[nodiscard]] double step(std::size_t cause) const {
    return intervals_.at(cause) > 0 ? 1.0 / intervals_.at(cause) : 0;
  }

  /// Notes the values at a place, and returns its piece.
  std::uint32_t visit(const Place& place) {
    const auto [seen, is_new] = pieces_.emplace(place, 0);
    if (!is_new) return seen->second;
    TankCase tank_case{line_, {}};
    // The model changes fastest at the least angle.
    for (std::size_t cause = 0; cause < cause_count; ++cause)
      tank_case.values.at(cause) = std::lerp(ranges_.at(cause).least, ranges_.at(cause).most,
                                             place.at(cause) * (cause == angle_cause ? (1 + 2 * place[cause]) / 3 : 1));
    const GridModel model = tank_.looked_up(tank_case, at_);
    bands_.limits |= model.limits;
    if (is_modelled(model)) note_with_factors(place, model);
    return seen->second = tank_.piece_of(tank_case, model);
  }

  void note(const std::optional<Place>& place, const GridModel& model) {
    for (std::size_t k = 0; k < values_.size() && is_usable(model.status); ++k) {
      const double value = values_[k](model);
      Range& range = bands_.ranges[k];
      if (value < range.least) extremes_[2 * k] = place;
      if (value > range.most) extremes_[2 * k + 1] = place;
      range = {std::min(range.least, value), std::max(range.most, value)};
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion): to a fixed depth
  void find_jumps(const Place& from, const Place& to, int depth) {
    constexpr int max_depth = 11;
    if (visit(from) == visit(to) || depth >= max_depth) return;
    const Place middle{(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, (from[2] + to[2]) / 2};
    find_jumps(from, middle, depth + 1);
    find_jumps(middle, to, depth + 1);
  }

  const UncertainTank& tank_;
  std::optional<Range> mass_factors_;
  ContactLine line_;
  OperatingPoint at_;
  std::span<const ModelValue> values_;
  Bands& bands_;
  std::array<Range, cause_count> ranges_;
  std::array<int, cause_count> intervals_{};
  std::vector<TankCase> factors_;
  std::map<Place, std::uint32_t> pieces_;
  std::vector<std::optional<Place>> extremes_;  // of each value, where this line gives its least and its most
};

}  // namespace

Bands bands_at(const UncertainTank& tank, const Uncertainty& wanted, const OperatingPoint& at,
               std::span<const ModelValue> values) {
  Bands bands{std::vector<Range>(values.size(), {HUGE_VAL, -HUGE_VAL})};
  for (const ContactLine line : tank.lines_of(wanted)) {
    Bands own{std::vector<Range>(values.size(), {HUGE_VAL, -HUGE_VAL})};
    Search search(tank, wanted, line, at, values, own);
    search.scan();
    search.refine();
    if (line == tank.nominal().contact_line) search.note_with_factors(std::nullopt, tank.looked_up(tank.nominal(), at));
    bands.limits |= own.limits;
    for (std::size_t k = 0; k < values.size(); ++k)
      bands.ranges[k] = {std::min(bands.ranges[k].least, own.ranges[k].least),
                         std::max(bands.ranges[k].most, own.ranges[k].most)};
  }
  return bands;
}

}  // namespace microslosh::offline
