#include "microslosh/table/table_errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace microslosh::offline {
namespace {

std::array<QuantityError, 9> bounds_of(const TableSpec& spec) {
  const double tolerance = spec.tolerance;
  return {{{Quantity::frequency, spec.wall || spec.measured ? "eigenvalue" : "frequency", tolerance},
           {Quantity::pendulum_length, "pendulum length", tolerance},
           {Quantity::mass, "slosh mass", tolerance},
           {Quantity::moment, "slosh mass moment", tolerance},
           {Quantity::mode_inertia, "slosh mass inertia", tolerance},
           {Quantity::damping, "damping factor", damping_allowance(tolerance) * tolerance},
           {Quantity::centre_of_mass, "centre of mass", tolerance},
           {Quantity::inertia, "inertia", tolerance},
           {Quantity::min_fill, "min_fill", floor_tolerance(spec)}}};
}

}  // namespace

TableErrors::TableErrors(const TableSpec& spec, bool bounds_fixed_part)
    : errors_(bounds_of(spec)), is_shaped_(spec.wall || spec.measured) {
  const double fixed = 3 * spec.tolerance;  // the fixed mass is what is left, so it gathers the errors of the rest
  if (bounds_fixed_part) {
    further_errors_ = {{Quantity::fixed_mass, "fixed mass", fixed},
                       {Quantity::fixed_height, "fixed height", fixed},
                       {Quantity::fixed_inertia, "fixed inertia", fixed}};
  }
  const double damping = damping_allowance(spec.tolerance) * spec.tolerance;
  if (spec.has_rings()) {
    further_errors_.insert(further_errors_.end(), {{Quantity::ring_damping, "ring damping factor", damping},
                                                   {Quantity::crest, "crest at the wall", damping}});
  }
}

std::vector<QuantityError> TableErrors::promised() const {
  std::vector<QuantityError> entries(errors_.begin(), errors_.end() - (is_shaped_ ? 1 : 0));
  entries.insert(entries.end(), further_errors_.begin(), further_errors_.end());
  return entries;
}

void TableErrors::note(Quantity quantity, double error, const Point<double>& at) {
  const auto index = static_cast<std::size_t>(quantity);
  const auto further = std::ranges::find(further_errors_, quantity, &QuantityError::quantity);
  if (index >= errors_.size() && further == further_errors_.end()) return;
  QuantityError& entry = index < errors_.size() ? errors_.at(index) : *further;
  const double size = std::isnan(error) ? std::numeric_limits<double>::infinity() : std::abs(error);
  if (size <= entry.error) return;
  entry.error = size;
  entry.at = at;
}

void TableErrors::include(const ResultFor<TableView>& result, const Sample& truth) {
  const Solution& lateral = truth.lateral;
  const Point<double> at = truth.point();
  const auto about_surface = [&](const Mode& mode) {
    return mode.torque_participation - mode.force_participation * at.fill;
  };
  double slosh_mass = 0;
  double slosh_inertia = 0;
  for (const Mode& mode : lateral.modes) {
    slosh_mass += mode.mass();
    slosh_inertia += mode.mass() + std::pow(about_surface(mode), 2);
  }
  const auto compare_frequency = [&](const auto& found, const Mode& mode) {
    note(Quantity::frequency,
         is_shaped_ ? (found.eigenvalue - mode.eigenvalue) / std::max(mode.eigenvalue, least_eigenvalue_scale)
                    : std::sqrt(found.eigenvalue / mode.eigenvalue) - 1,
         at);
  };
  const auto compare = [&](const auto& found, const Mode& mode) {
    compare_frequency(found, mode);
    note(Quantity::mass, (found.mass - mode.mass()) / slosh_mass, at);
    note(Quantity::damping, found.damping_factor / mode.damping_factor - 1, at);
    note(Quantity::ring_damping,
         (found.ring_damping_factor - mode.ring_damping_factor) /
             std::max(mode.ring_damping_factor, least_ring_damping_scale),
         at);
    note(Quantity::crest, found.crest_per_amplitude / mode.crest_per_amplitude - 1, at);
  };
  for (std::size_t n = 0; n < lateral.modes.size(); ++n) {
    const Mode& mode = lateral.modes[n];
    const LateralMode<float>& found = result.lateral[n];
    compare(found, mode);
    const double arm = found.height - at.fill;
    note(Quantity::pendulum_length, found.pendulum_length / mode.pendulum_length - 1, at);
    note(Quantity::moment, (found.mass * arm - mode.force_participation * about_surface(mode)) / slosh_mass, at);
    note(Quantity::mode_inertia, (found.mass * arm * arm - std::pow(about_surface(mode), 2)) / slosh_inertia, at);
  }
  for (std::size_t n = 0; n < truth.axial.size(); ++n) compare(result.axial[n], truth.axial[n]);
  for (std::size_t n = 0; n < truth.other.size(); ++n) compare_frequency(result.other[n], truth.other[n]);
  note(Quantity::centre_of_mass, result.centre_of_mass / lateral.centre_of_mass - 1, at);
  note(Quantity::inertia, result.inertia / lateral.inertia - 1, at);
  note(Quantity::min_fill, result.min_fill - lateral.min_fill, at);
  const FixedPart fixed = fixed_part(lateral);
  note(Quantity::fixed_mass, result.fixed.mass - fixed.mass, at);
  note(Quantity::fixed_height,
       fixed.mass * (result.fixed.height - fixed.height) / std::max(lateral.centre_of_mass, 1.0), at);
  note(Quantity::fixed_inertia, (result.fixed.inertia - fixed.inertia) / (lateral.inertia + slosh_mass), at);
  ++points_;
}

void TableErrors::include(const TableErrors& other) {
  for (const QuantityError& entry : other.promised()) note(entry.quantity, entry.error, entry.at);
  points_ += other.points_;
}

const QuantityError& TableErrors::worst() const {
  const QuantityError* worst = &errors_.front();
  for (const std::span<const QuantityError> entries :
       {std::span<const QuantityError>(errors_), std::span(further_errors_)}) {
    for (const QuantityError& entry : entries)
      worst = entry.error / entry.bound > worst->error / worst->bound ? &entry : worst;
  }
  return *worst;
}

std::string describe(const QuantityError& worst, double accepted) {
  return fmt::format(
      "the error in {} is {:.2e} at contact_angle_deg = {:g}, bond = {:g}, fill = {:g}, where {:.2e} is accepted",
      worst.name, worst.error, worst.at.contact_angle_deg, worst.at.bond, worst.at.fill, accepted * worst.bound);
}

}  // namespace microslosh::offline
