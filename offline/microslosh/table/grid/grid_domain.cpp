// The table of an open cylinder, in format 1.

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "microslosh/detail/placement.hpp"
#include "microslosh/table/channels.hpp"
#include "microslosh/table/domain.hpp"
#include "microslosh/table/grid/grid_image.hpp"
#include "microslosh/table/table_errors.hpp"

namespace microslosh::offline {
namespace {

// The offsets of the coordinates only make the splines' work easier; tables change by a knot or so over a wide range.
constexpr float angle_offset = 2;
constexpr float bond_offset = 4;  // keeps Bo + offset positive down to the lowest critical Bo
constexpr float fill_offset = 0.4F;
constexpr float kink_rounding = 0.03F;  // leaves the datum's lowest node a solvable 0.02 above min_fill

/// A cylinder's box, in the runtime's coordinates. Its channels are those of the runtime, and then the floor's two.
///
/// Where the floor cuts into the box, the third axis counts from a datum that follows min_fill. The covered region
/// is then a box again, and no spline has to span the singular limit of a dry floor.
class GridDomain : public Domain, Part {
 public:
  explicit GridDomain(const TableSpec& spec)
      : spec_(spec),
        header_(header_of(spec, MICROSLOSH_GRID_FORMAT)),
        offsets_(flat_offsets(spec)),
        crosses_flat_(spec.contact_angle_deg.least < 90 && spec.contact_angle_deg.most > 90),
        ranges_{spec.contact_angle_deg, spec.bond, spec.fill} {
    header_.contact_angle_deg.offset = angle_offset;
    header_.bond.offset = bond_offset;
    header_.fill.offset = fill_offset;
    header_.clearance = static_cast<float>(table_clearance - floor_tolerance(spec));
    const Range min_fill = min_fill_range(spec);
    if (spec.fill.least >= min_fill.most + table_clearance) return;
    header_.has_datum = 1;
    header_.datum_rounding = crosses_flat_ ? kink_rounding : 0;
    ranges_[fill_axis] = {std::max<double>(spec.fill.least - min_fill.most, header_.clearance) - header_.datum_rounding,
                          std::max(spec.fill.most - min_fill.least, table_clearance)};
  }

  [[nodiscard]] std::vector<Part*> parts() override { return {this}; }
  [[nodiscard]] std::vector<std::string> left_out() const override { return {}; }
  void leave_out(std::span<const Point<float>> /*points*/) override {
    throw std::logic_error("a cylinder's table covers only settled points");
  }

  [[nodiscard]] TableImage image(std::span<const RegionFit> fits) const override {
    return grid_image(spec_, header_, fits.front(), [this](Axis axis, double x) { return value_at(axis, x); });
  }

 private:
  static double coordinate(Axis axis, double value) {
    return axis == angle_axis  ? detail::angle_coordinate<double>(value, angle_offset)
           : axis == bond_axis ? detail::bond_coordinate<double>(value, bond_offset)
                               : detail::fill_coordinate<double>(value, fill_offset);
  }

  [[nodiscard]] Range extent(Axis axis) const {
    return {coordinate(axis, ranges_[axis].least), coordinate(axis, ranges_[axis].most)};
  }

  /// The angle, the Bond number, or the fill above the datum. The ends of an axis give those of its range exactly.
  [[nodiscard]] double value_at(Axis axis, double x) const {
    if (x <= extent(axis).least) return ranges_[axis].least;
    if (x >= extent(axis).most) return ranges_[axis].most;
    const PerAxis<double> inverses{x * x - angle_offset, 1 / (x * x) - bond_offset, -1 / x - fill_offset};
    return std::clamp(inverses[axis], ranges_[axis].least, ranges_[axis].most);
  }

  /// min_fill as mean + |half difference|: two smooth functions, although it has a kink at 90 degrees.
  /// The apex touches first below that angle and the contact point above, and each one's depth is smooth through it.
  [[nodiscard]] Eigen::Vector2d floor_of(double min_fill, double apex_height, double wall_height) const {
    if (!crosses_flat_) return {min_fill, 0};
    return {-(apex_height + wall_height) / 2, (wall_height - apex_height) / 2};
  }

  [[nodiscard]] double datum_of(const Eigen::Vector2d& floor) const {
    return detail::fill_datum(header_, floor(0), floor(1));
  }

  [[nodiscard]] PerAxis<KnotAxis> box() const override {
    return {KnotAxis(extent(angle_axis)), KnotAxis(extent(bond_axis)), KnotAxis(extent(fill_axis))};
  }

  [[nodiscard]] std::vector<Range> spans(double /*angle*/, double /*bond*/) const override {
    return {extent(fill_axis)};
  }

  [[nodiscard]] bool is_cheaper_by_lines() const override { return true; }

  [[nodiscard]] int search_steps(Eigen::Index nodes) const override {
    return nodes < 500 ? Part::search_steps(nodes) : 10;
  }

  [[nodiscard]] std::size_t node_bytes() const override { return sizeof(float) * ModeLayout(spec_).channels(); }

  [[nodiscard]] std::vector<Point<float>> queries(const Line& line) const override {
    const auto angle = static_cast<float>(value_at(angle_axis, line.angle));
    const auto bond = static_cast<float>(value_at(bond_axis, line.bond));
    const Meniscus meniscus(angle, bond);
    const double datum = datum_of(floor_of(meniscus.min_fill(), meniscus.apex_height(), meniscus.wall_height()));
    std::vector<Point<float>> points;
    points.reserve(line.places.size());
    for (const double x : line.places)
      points.push_back({angle, bond, static_cast<float>(datum + value_at(fill_axis, x))});
    return points;
  }

  [[nodiscard]] std::optional<FitSample> encode(const Sample& sample) const override {
    const auto [angle, bond, fill] = sample.point();
    const Solution& lateral = sample.lateral;
    const Eigen::Vector2d floor = floor_of(lateral.min_fill, lateral.apex_height - fill, lateral.contact_height - fill);
    Eigen::VectorXd channels = model_channels(spec_, sample);
    const ModeLayout layout(spec_);
    for (std::uint32_t n = 0; n < layout.modes(); ++n)
      channels(layout.mode_channel(n) + detail::eigenvalue_channel) /= bond + offsets_[n];
    // An error in the datum is one in the fill, to which a shallow tank's eigenvalues are proportional.
    const double of_floor = std::max(2 * spec_.tolerance / floor_tolerance(spec_), header_.has_datum / fill);
    FitSample encoded{
        {coordinate(angle_axis, angle), coordinate(bond_axis, bond), coordinate(fill_axis, fill - datum_of(floor))},
        Eigen::VectorXd(channels.size() + 2),
        Eigen::VectorXd(channels.size() + 2)};
    encoded.values << channels, floor;
    encoded.sensitivities << channel_sensitivities(spec_, channels), of_floor, of_floor;
    return encoded;
  }

  const TableSpec& spec_;
  microslosh_table_header header_;
  std::vector<float> offsets_;
  bool crosses_flat_;
  PerAxis<Range> ranges_;  // the third counts from the datum
};

}  // namespace

std::unique_ptr<Domain> grid_domain(const TableSpec& spec, const GenerateOptions& /*options*/) {
  return std::make_unique<GridDomain>(spec);
}

}  // namespace microslosh::offline
