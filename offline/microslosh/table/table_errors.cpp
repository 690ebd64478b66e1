#include "microslosh/table/table_errors.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace microslosh::offline {
namespace {

std::array<QuantityError, 9> bounds_of(const Domain& domain) {
  const double tolerance = domain.spec().tolerance;
  return {{{Quantity::frequency, "frequency", tolerance},
           {Quantity::pendulum_length, "pendulum length", tolerance},
           {Quantity::mass, "slosh mass", tolerance},
           {Quantity::moment, "slosh mass moment", tolerance},
           {Quantity::mode_inertia, "slosh mass inertia", tolerance},
           {Quantity::damping, "damping factor", damping_allowance(tolerance) * tolerance},
           {Quantity::centre_of_mass, "centre of mass", tolerance},
           {Quantity::inertia, "inertia", tolerance},
           {Quantity::min_fill, "min_fill", domain.floor_tolerance()}}};
}

}  // namespace

TableErrors::TableErrors(const Domain& domain) : errors_(bounds_of(domain)) {}

void TableErrors::note(Quantity quantity, double error, const Point<double>& at) {
  QuantityError& entry = errors_.at(static_cast<std::size_t>(quantity));
  const double size = std::isnan(error) ? std::numeric_limits<double>::infinity() : std::abs(error);
  if (size <= entry.error) return;
  entry.error = size;
  entry.at = at;
}

void TableErrors::include(const ResultFor<TableView>& result, const Sample& truth) {
  const Solution& lateral = truth.lateral;
  const Point<double> at{lateral.problem.contact_angle_deg, lateral.problem.bond, lateral.problem.fill};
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
    note(Quantity::frequency, std::sqrt(found.eigenvalue / mode.eigenvalue) - 1, at);
  };
  const auto compare = [&](const auto& found, const Mode& mode) {
    compare_frequency(found, mode);
    note(Quantity::mass, (found.mass - mode.mass()) / slosh_mass, at);
    note(Quantity::damping, found.damping_factor / mode.damping_factor - 1, at);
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
  ++points_;
}

void TableErrors::include(const TableErrors& other) {
  for (const QuantityError& entry : other.errors_) note(entry.quantity, entry.error, entry.at);
  points_ += other.points_;
}

const QuantityError& TableErrors::worst() const {
  return *std::max_element(errors_.begin(), errors_.end(),
                           [](const auto& a, const auto& b) { return a.error / a.bound < b.error / b.bound; });
}

}  // namespace microslosh::offline
