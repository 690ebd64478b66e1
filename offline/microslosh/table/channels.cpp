#include "microslosh/table/channels.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "microslosh/detail/layout.hpp"
#include "microslosh/numerics/bessel.hpp"
#include "microslosh/table/table_errors.hpp"

namespace microslosh::offline {

using namespace detail;  // the names of the channels

ModeLayout::ModeLayout(const TableSpec& spec)
    : Layout(ModeCounts{{static_cast<std::uint32_t>(spec.lateral_modes), static_cast<std::uint32_t>(spec.axial_modes),
                         static_cast<std::uint32_t>(spec.other_modes * std::ssize(spec.other_orders))},
                        spec.has_rings()}) {}

bool ModeLayout::is_positive(std::uint32_t channel) const {
  for (std::uint32_t n = 0; n < lateral() + axial(); ++n) {
    if (channel == mode_channel(n) + force_channel) return false;
    if (n < lateral() && channel == mode_channel(n) + torque_channel) return false;
  }
  return true;
}

Eigen::VectorXd model_channels(const TableSpec& spec, const Sample& sample) {
  const ModeLayout layout(spec);
  const double fill = sample.lateral.problem.fill;
  const double scale = std::sqrt(fill + 1);
  Eigen::VectorXd values(layout.all_channels());
  values(centre_of_mass_channel) = sample.lateral.centre_of_mass / fill;
  values(inertia_channel) = sample.lateral.inertia / ((fill + 1) * (fill + 1));
  const auto encode_mode = [&](const Mode& mode, std::uint32_t first, std::uint32_t count) {
    Eigen::Matrix<double, 1, lateral_channels> all;
    all(eigenvalue_channel) = mode.eigenvalue;
    all(force_channel) = mode.force_participation * scale;
    all(damping_channel) = 1 / mode.damping_factor;
    all(torque_channel) = (mode.torque_participation - mode.force_participation * fill) * scale;
    all(pendulum_channel) = count > pendulum_channel ? 1 / mode.pendulum_length : 0;
    values.segment(first, count) = all.head(count);
  };
  for (std::uint32_t n = 0; n < layout.lateral(); ++n) {
    encode_mode(sample.lateral.modes[n], layout.lateral_channel(n), lateral_channels);
  }
  for (std::uint32_t n = 0; n < layout.axial(); ++n)
    encode_mode(sample.axial[n], layout.axial_channel(n), axial_channels);
  for (std::uint32_t n = 0; n < layout.other(); ++n) encode_mode(sample.other[n], layout.other_channel(n), 1);
  for (std::uint32_t n = 0; layout.ring_channel(n) < layout.all_channels(); ++n) {
    const Mode& mode = n < layout.lateral() ? sample.lateral.modes[n] : sample.axial[n - layout.lateral()];
    values(layout.ring_channel(n) + ring_damping_channel) = mode.ring_damping_factor + ring_damping_shift;
    values(layout.ring_channel(n) + crest_channel) = mode.crest_per_amplitude / scale;
  }
  return values;
}

Eigen::VectorXd channel_sensitivities(const TableSpec& spec, const Eigen::VectorXd& channels) {
  const ModeLayout layout(spec);
  const Eigen::VectorXd values = channels.cwiseAbs();
  Eigen::VectorXd weights = values.cwiseMax(1e-30).cwiseInverse();  // for a relative error
  double mass = 0;
  double inertia = 0;
  for (std::uint32_t n = 0; n < layout.lateral(); ++n) {
    mass += std::pow(values(layout.lateral_channel(n) + force_channel), 2);
    inertia += std::pow(values(layout.lateral_channel(n) + torque_channel), 2);
  }
  const auto weigh_mode = [&](std::uint32_t first) {
    weights(first + eigenvalue_channel) /= 2;
    weights(first + damping_channel) /= damping_allowance(spec.tolerance);
    weights(first + force_channel) = 2 * values(first + force_channel) / mass;
  };
  for (std::uint32_t n = 0; n < layout.lateral(); ++n) {
    const std::uint32_t first = layout.lateral_channel(n);
    weigh_mode(first);
    // The moment is a product, so the errors of both factors add.
    const double force = values(first + force_channel);
    const double torque = values(first + torque_channel);
    weights(first + force_channel) = 2 * std::max(force, torque) / mass;
    weights(first + torque_channel) = 2 * std::max(force / mass, torque / (mass + inertia));
  }
  for (std::uint32_t n = 0; n < layout.axial(); ++n) weigh_mode(layout.axial_channel(n));
  for (std::uint32_t n = 0; n < layout.other(); ++n) weights(layout.other_channel(n)) /= 2;
  for (std::uint32_t first = layout.channels(); first < layout.all_channels(); first += ring_channels) {
    weights(first + ring_damping_channel) =
        1 / std::max(values(first + ring_damping_channel) - ring_damping_shift, least_ring_damping_scale);
    weights.segment<ring_channels>(first) /= damping_allowance(spec.tolerance);
  }
  return weights;
}

std::vector<float> flat_offsets(const TableSpec& spec) {
  std::vector<float> offsets;
  const auto add = [&](int order, int modes) {
    for (int n = 1; n <= modes; ++n) offsets.push_back(static_cast<float>(std::pow(bessel_wavenumber(order, n), 2)));
  };
  add(1, spec.lateral_modes);
  add(0, spec.axial_modes);
  for (const int order : spec.other_orders) add(order, spec.other_modes);
  return offsets;
}

std::vector<float> other_labels(const TableSpec& spec) {
  std::vector<float> labels;
  for (const int order : spec.other_orders) {
    for (int n = 1; n <= spec.other_modes; ++n)
      labels.insert(labels.end(), {static_cast<float>(order), static_cast<float>(n)});
  }
  return labels;
}

}  // namespace microslosh::offline
