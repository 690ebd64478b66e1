#ifndef MICROSLOSH_DETAIL_ROWS_HPP
#define MICROSLOSH_DETAIL_ROWS_HPP

#include <stdint.h>

#include "between.hpp"
#include "placement.hpp"
#include "row_layout.hpp"

// Reading a table of format 4.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// For a positive value that is divided by.
template <class Real>
Real off_floor(Real value) {
  return larger(value, static_cast<Real>(1e-12F));
}

template <class Real>
BetweenRecords<Real, float> rows_around(const microslosh_table_header& header, const float* data, Real fill) {
  const RowLayout layout(header);
  return BetweenRecords<Real, float>(data + layout.fills_start(), layout.fills, layout.fill_floats(), fill);
}

/// Between two rows the data speak for the thrusts that both do. The liquid is unsettled where reversed thrust is
/// about to outweigh a spring.
template <class Real>
MICROSLOSH_DETAIL_APART void place_in_rows(const microslosh_table_header& header, const float* data,
                                           const Point<Real>& query, Placement<Real>& at) {
  at.begin(header, query);
  at.min_fill = Real{0};
  at.load = at.fill = at.confine(query.fill, header.fill, Status::fill_low, Status::fill_high);
  const BetweenRecords<Real, float> rows = rows_around(header, data, at.fill);
  const Real rounding = static_cast<Real>(1e-4F);
  const float* const lower = rows.share() > Real{1} - rounding ? rows.second() : rows.first();
  const float* const upper = rows.share() < rounding ? rows.first() : rows.second();
  const Real least = static_cast<Real>(larger(lower[row_least_bond_word], upper[row_least_bond_word]));
  const Real most = static_cast<Real>(smaller(lower[row_most_bond_word], upper[row_most_bond_word]));
  at.bond = at.confine(at.bond, least, most, Status::bond_low, Status::bond_high);
  for (uint32_t n = 0U; n < header.lateral_modes; ++n) {
    const uint32_t first = row_fill_words + row_spring_words * n;
    const Real held = -static_cast<Real>(most_spring_share) * rows[first + row_spring_word];
    const Real slope = rows[first + row_slope_word];
    if (!(slope > Real{0} && slope * at.bond < held)) continue;
    at.bond = at.confine(at.bond, held / slope, Real{0}, Status::unsettled, Status::unsettled);
  }
  at.load_bond = at.bond;
}

/// The four points of the rows around a place.
template <class Real>
class RowCell {
 public:
  RowCell(const microslosh_table_header& header, const float* data, const Placement<Real>& at)
      : rows_(rows_around(header, data, at.fill)), bonds_(data + row_head_words, header.bond.size, 1U, at.bond) {
    const RowLayout layout(header);
    const auto start = [&](const float* bond) {
      return layout.points_start() + layout.point_floats() * static_cast<uint32_t>(bond - (data + row_head_words));
    };
    low_ = start(bonds_.first());
    high_ = start(bonds_.second());
  }

  Real operator[](uint32_t word) const { return bonds_.mix(rows_[low_ + word], rows_[high_ + word]); }

  /// Of the mode whose words start there. A damper's share would sag between two rows, so it is held up to the lesser
  /// of theirs.
  Real damping_ratio(uint32_t first) const {
    const auto in_row = [&](const float* row) {
      const auto value = [&](uint32_t word) {
        return bonds_.mix(static_cast<Real>(row[low_ + first + word]), static_cast<Real>(row[high_ + first + word]));
      };
      return ratio_of(value(row_ratio_word), value(row_damper_word), value(row_eigenvalue_word));
    };
    return larger(ratio_of((*this)[first + row_ratio_word], (*this)[first + row_damper_word],
                           (*this)[first + row_eigenvalue_word]),
                  smaller(in_row(rows_.first()), in_row(rows_.second())));
  }

 private:
  static Real ratio_of(Real ratio, Real damper, Real eigenvalue) {
    return ratio + damper / (Real{2} * root(off_floor(eigenvalue)));
  }

  BetweenRecords<Real, float> rows_;
  BetweenRecords<Real, float> bonds_;
  uint32_t low_;
  uint32_t high_;
};

/// The damping factor for which the wall's law, in the table's own tank, gives a damping ratio. It is never zero.
template <class Real>
Real damping_factor_for(const microslosh_tank& tank, Real eigenvalue, Real ratio) {
  const Real radius = static_cast<Real>(tank.radius_m);
  const Real density = static_cast<Real>(tank.density_kg_m3);
  const Real omega = root(eigenvalue * static_cast<Real>(tank.surface_tension_n_m) / (density * radius)) / radius;
  return off_floor(ratio * radius * root(Real{8} * density * omega / static_cast<Real>(tank.viscosity_pa_s)));
}

/// The channels as Reading holds them.
template <class Real>
MICROSLOSH_DETAIL_APART void blend_rows(const microslosh_table_header& header, const float* data,
                                        const Placement<Real>& at, Real* values) {
  const RowCell<Real> cell(header, data, at);
  const Real fill = at.fill;
  const Real scale = root(fill + Real{1});
  // Moments are about the fixed mass, so that its own mass is not needed.
  const Real fixed_height = cell[row_fixed_height_word];
  Real moment = Real{0};
  Real inertia = cell[row_fixed_inertia_word] / fill;
  for (uint32_t n = 0U; n < header.lateral_modes; ++n) {
    const uint32_t first = row_mode_start(n);
    const Real mass = cell[first + row_mass_word] / fill;
    const Real height = cell[first + row_height_word];
    const Real eigenvalue = off_floor(cell[first + row_eigenvalue_word]);
    Real* const mode = values + channel_count(n, 0U, 0U);
    mode[eigenvalue_channel] = eigenvalue;
    mode[force_channel] = root(mass) * scale;
    mode[damping_channel] = Real{1} / damping_factor_for(header.tank, eigenvalue, cell.damping_ratio(first));
    mode[torque_channel] = mode[force_channel] * (height - fill);
    mode[pendulum_channel] = Real{1} / cell[first + row_length_word];
    moment += mass * (height - fixed_height);
    inertia += mass * (height - fixed_height) * (height - fixed_height);
  }
  values[centre_of_mass_channel] = (fixed_height + moment) / fill;
  values[inertia_channel] = (inertia - moment * moment) / ((fill + Real{1}) * (fill + Real{1}));
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
