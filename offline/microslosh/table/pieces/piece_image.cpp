#include "microslosh/table/pieces/piece_image.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "microslosh/table/channels.hpp"

namespace microslosh::offline {
namespace {

constexpr double top_code = detail::codes_per_plane - 1;

struct Blocks {
  std::vector<microslosh_piece> pieces;
  std::vector<float> reals;
  std::vector<std::uint32_t> codes;

  template <class Values>
  std::uint32_t append(const Values& values) {
    const auto first = static_cast<std::uint32_t>(reals.size());
    for (const auto value : values) reals.push_back(static_cast<float>(value));
    return first;
  }

  microslosh_knots append_axis(const KnotAxis& axis) {
    const CubicSpline& spline = axis.spline();
    std::vector<double> knots;
    for (Eigen::Index i = -2; i <= spline.intervals() + 2 && spline.intervals() > 0; ++i)
      knots.push_back(spline.breakpoints()[std::clamp<Eigen::Index>(i, 0, spline.intervals())]);
    return {static_cast<std::uint32_t>(spline.size()), append(knots), axis.scale().value().offset,
            axis.scale().value().rate};
  }
};

/// For each channel, the most that a unit of it adds to an error at any sample, over the tolerance.
Eigen::ArrayXd sensitivities_of(const RegionFit& fit, double tolerance) {
  Eigen::ArrayXd most = fit.samples().front().sensitivities;
  for (const FitSample& sample : fit.samples()) most = most.max(sample.sensitivities.array());
  return most / tolerance;
}

/// For each channel, the value of code 0 and the step between codes. A node that the covered points hardly feel may
/// have a wild value, and is clipped as far as they do not notice.
std::vector<float> scales_of(const ScatteredFit& spline, const Eigen::ArrayXd& sensitivities) {
  constexpr double unnoticed = 0.03;  // of the tolerance
  std::vector<float> scales;
  for (Eigen::Index channel = 0; channel < spline.coefficients().rows(); ++channel) {
    const Eigen::ArrayXd values = spline.coefficients().row(channel);
    const Eigen::ArrayXd room = unnoticed / (sensitivities(channel) * spline.support().array() + 1e-30);
    const Eigen::ArrayXd spared = room - room.minCoeff();  // so that the firmest nodes are not clipped at all
    const double least = (values + spared).minCoeff();
    const double most = (values - spared).maxCoeff();
    const double margin = 1e-6 * (std::abs(least) + std::abs(most)) + 1e-12;  // for the rounding to float
    scales.insert(scales.end(),
                  {static_cast<float>(least - margin), static_cast<float>((most - least + 2 * margin) / top_code)});
  }
  return scales;
}

/// One plane of codes, if rounding to it takes only a small part of the tolerance.
std::uint32_t planes_for(const Eigen::ArrayXd& sensitivities, const std::vector<float>& scales) {
  for (Eigen::Index channel = 0; channel < sensitivities.size(); ++channel) {
    if (sensitivities(channel) * scales[2 * channel + 1] / 2 > 0.3) return 2;
  }
  return 1;
}

void append_codes(const Eigen::MatrixXd& coefficients, const std::vector<float>& scales, std::uint32_t planes,
                  std::vector<std::uint32_t>& codes) {
  for (std::uint32_t plane = 0; plane < planes; ++plane) {
    for (Eigen::Index node = 0; node < coefficients.cols(); ++node) {
      for (Eigen::Index channel = 0; channel < coefficients.rows(); ++channel) {
        const double exact =
            std::clamp((coefficients(channel, node) - scales[2 * channel]) / scales[2 * channel + 1], 0.0, top_code);
        const double whole = planes == 1 ? std::round(exact) : std::floor(exact);
        const auto code = static_cast<std::uint32_t>(plane == 0 ? whole : (exact - whole) * detail::codes_per_plane);
        if (channel % 2 == 0) codes.push_back(0);
        codes.back() |= code << (channel % 2 * 16);
      }
    }
  }
}

/// A block like `bounds`, of two rows.
std::uint32_t append_bounds(const Bounds& bounds, const std::array<Eigen::Index, 2>& rows, Blocks& blocks) {
  const Eigen::MatrixXd pairs = bounds.spline().fit.coefficients()(rows, Eigen::all);
  return blocks.append((pairs.array().abs() < 1e-9).select(0, pairs).reshaped());
}

/// Returns the index of the features' words.
std::uint32_t append_rings(const TableSpec& spec, const Bounds& bounds, std::span<const Piece> pieces, Blocks& blocks) {
  const auto first = static_cast<std::uint32_t>(blocks.codes.size());
  const std::vector<PlacedRing>& rings = spec.wall->rings();
  blocks.codes.push_back(static_cast<std::uint32_t>(rings.size()));
  blocks.codes.push_back(blocks.append(std::array{spec.envelope ? spec.envelope->tank.ring_damping_multiplier : 1.0}));
  for (const PlacedRing& ring : rings) blocks.append(std::array{ring.height, ring.width});
  for (std::size_t k = 0; k < rings.size(); ++k)
    append_bounds(bounds, {bounds.band_row(k), bounds.band_row(k) + 1}, blocks);
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    // A stage's end serves only to choose among the pieces with as many rings submerged.
    const Eigen::Index end = Bounds::stage_row(pieces[k].stage()) + 1;
    const bool is_last =
        k + 1 == pieces.size() || pieces[k + 1].regime().submerged_rings != pieces[k].regime().submerged_rings;
    blocks.codes.push_back(static_cast<std::uint32_t>(pieces[k].regime().submerged_rings));
    blocks.codes.push_back(is_last || pieces[k].rows()[1] == end ? blocks.pieces[k].bounds
                                                                 : append_bounds(bounds, {end - 1, end}, blocks));
  }
  return first;
}

void append_piece(const Piece& piece, const Bounds& bounds, const RegionFit& fit, double tolerance, Blocks& blocks) {
  microslosh_piece stored{};
  for (const Axis axis : all_axes) stored.axes[axis] = blocks.append_axis(fit.spline().axes[axis]);
  stored.bounds = append_bounds(bounds, piece.rows(), blocks);
  const Eigen::ArrayXd sensitivities = sensitivities_of(fit, tolerance);
  const std::vector<float> scales = scales_of(fit.spline().fit, sensitivities);
  stored.scales = blocks.append(scales);
  stored.offsets = blocks.append(piece.offsets());
  stored.codes = static_cast<std::uint32_t>(blocks.codes.size());
  stored.planes = planes_for(sensitivities, scales);
  stored.guard_angle_deg = piece.is_guarded() ? static_cast<float>(guard_angle_deg) : 0;
  stored.guard_bond = piece.is_guarded() ? static_cast<float>(guard_bond) : 0;
  append_codes(fit.spline().fit.coefficients(), scales, stored.planes, blocks.codes);
  blocks.pieces.push_back(stored);
}

}  // namespace

TableImage piece_image(const TableSpec& spec, microslosh_table_header header, const Coverage& coverage,
                       const Bounds& bounds, std::span<const Piece> pieces, std::span<const RegionFit> fits) {
  Blocks blocks;
  blocks.append(other_labels(spec));
  microslosh_piece_index index{};
  index.node_words = (ModeLayout(spec).all_channels() + 1) / 2;
  index.full_fill = static_cast<float>(spec.wall->full_fill());
  index.settling_angles = static_cast<std::uint32_t>(coverage.angles().size());
  index.settling_fills = static_cast<std::uint32_t>(coverage.fills().size());
  index.settling = blocks.append(coverage.block());
  for (const Axis axis : {angle_axis, bond_axis})
    index.bound_axes[axis] = blocks.append_axis(bounds.spline().axes[axis]);
  for (std::size_t k = 0; k < fits.size(); ++k) append_piece(pieces[k], bounds, fits[k], spec.tolerance, blocks);
  if (spec.has_rings()) {
    index.reserved[0] = MICROSLOSH_FEATURE_RINGS;
    index.reserved[1] = append_rings(spec, bounds, pieces, blocks);
  }
  index.pieces = static_cast<std::uint32_t>(blocks.pieces.size());
  index.reals = static_cast<std::uint32_t>(blocks.reals.size());

  std::vector<std::byte> data;
  for (const auto part : {std::as_bytes(std::span(&index, 1)).subspan(0), std::as_bytes(std::span(blocks.pieces)),
                          std::as_bytes(std::span(blocks.reals)), std::as_bytes(std::span(blocks.codes))}) {
    data.insert(data.end(), part.begin(), part.end());
  }
  header.data_size = static_cast<std::uint32_t>(data.size() / sizeof(std::uint32_t));
  return {header, data};
}

}  // namespace microslosh::offline
