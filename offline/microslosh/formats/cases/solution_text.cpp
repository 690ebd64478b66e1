// The form of solved_case.hpp that is for a person.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/formats/cases/solution_fields.hpp"
#include "microslosh/formats/text/text_table.hpp"

namespace microslosh::offline {
namespace {

/// A quantity, by its field and unit without a tank and with one.
struct Shown {
  std::string_view label;
  std::string_view field;
  std::string_view unit;
  std::string_view si_field;
  std::string_view si_unit;
};

class Printer {
 public:
  explicit Printer(const SolvedCase& solved) : rows_(solution_fields(solved)), is_si_(solved.tank.has_value()) {}

  /// Nothing where the field is not there, or has no meaning.
  [[nodiscard]] std::optional<double> number(std::string_view name, std::size_t mode = 0) const {
    const std::vector<Field>& row = rows_[mode];
    const auto field = std::find_if(row.begin(), row.end(), [&](const Field& f) { return f.name == name; });
    if (field == row.end() || !std::holds_alternative<double>(field->value)) return std::nullopt;
    return std::get<double>(field->value);
  }

  /// A line for each quantity that has a value, with a column for each of the first `modes` modes.
  void add_lines(std::initializer_list<Shown> quantities, std::size_t modes,
                 std::vector<std::vector<std::string>>& lines) const {
    for (const Shown& quantity : quantities) {
      const std::string_view field = is_si_ ? quantity.si_field : quantity.field;
      const std::string_view unit = is_si_ ? quantity.si_unit : quantity.unit;
      if (!number(field)) continue;
      std::vector<std::string>& line = lines.emplace_back();
      line.push_back(unit.empty() ? std::string(quantity.label) : fmt::format("{} [{}]", quantity.label, unit));
      for (std::size_t n = 0; n < modes; ++n) {
        const double value = number(field, n).value_or(0);
        line.push_back(unit == "%" ? fmt::format("{:+.2f}", std::round(1e4 * value) / 100 + 0.0)
                                   : fmt::format("{:.6g}", value));
      }
    }
  }

 private:
  std::vector<std::vector<Field>> rows_;
  bool is_si_;
};

std::string heading(const SolvedCase& solved) {
  const Case& problem = solved.solution.problem;
  const int order = problem.azimuthal_order;
  return fmt::format(
      "{} (m = {}) at contact angle {:g} deg, Bo {:g}, fill {:g}, {} contact line\n{}{}",
      order == 0   ? "Axial slosh"
      : order == 1 ? "Lateral slosh"
                   : "Slosh",
      order, problem.contact_angle_deg, problem.bond, problem.fill, name_of(problem.contact_line),
      problem.wall ? fmt::format("in {}, {:.4g}% full. Heights are above its lowest point.\n",
                                 problem.wall->description(), 100 * problem.fill / problem.wall->full_fill())
                   : "",
      solved.tank ? ""
                  : "R is the tank's radius and M the liquid's mass. For Hz, kg and m, give a radius and a liquid.\n");
}

std::string accuracy(const SolvedCase& solved) {
  const ErrorEstimate& error = solved.solution.error;
  std::string text = fmt::format("Error estimate: {:.1e}, and {:.1e} for damping.\n", error.model, error.damping);
  if (solved.limit) text += fmt::format("At the critical Bo {}.\n", reason_of(solved.limit->cause));
  if (solved.solution.modes.front().eigenvalue == 0)
    text += "Mode 1 has no stiffness, so it is a free mass: the liquid can roll around the dome.\n";
  if (!solved.rings.empty() && !solved.wave_height)
    text += "The rings' damping grows with the wave: for its ratio, give a wave height.\n";
  if (solved.truncation) {
    text += fmt::format("Bessel method: N = {}, cond(A) = {:.2g}, effective rank {}.\n", solved.truncation->order,
                        solved.truncation->condition, solved.truncation->effective_rank);
  }
  return solved.converged ? text : text + "NOT CONVERGED: use the default method for values to rely on.\n";
}

}  // namespace

std::string solution_text(const SolvedCase& solved) {
  const Printer printer(solved);
  const std::size_t modes = solved.solution.modes.size();
  const std::string_view ring_factor = solved.rings.empty() ? "" : "ring_damping_factor";
  std::vector<std::vector<std::string>> of_modes{{"mode"}};
  for (std::size_t n = 1; n <= modes; ++n) of_modes.front().push_back(fmt::format("{}", n));
  printer.add_lines({{"frequency", "", "", "frequency_hz", "Hz"},
                     {"eigenvalue", "eigenvalue", "omega^2 rho R^3 / sigma", "eigenvalue", ""},
                     {"frequency shift from flat theory", "shift_from_flat", "%", "shift_from_flat", "%"},
                     {"slosh mass", "mass", "M", "mass_kg", "kg"},
                     {"height above the floor", "height", "R", "height_m", "m"},
                     {"spring stiffness", "", "", "stiffness_n_m", "N/m"},
                     {"pendulum length", "pendulum_length", "R", "pendulum_length_m", "m"},
                     {"hinge height", "hinge_height", "R", "hinge_height_m", "m"},
                     {"hinge spring", "hinge_stiffness", "M sigma / (rho R)", "hinge_stiffness_n_m_rad", "N m/rad"},
                     {"damping factor", "damping_factor", "", "damping_factor", ""},
                     {"ring damping factor", ring_factor, "", ring_factor, ""},
                     {"the rings' damping ratio at this wave", "ring_damping_ratio", "", "ring_damping_ratio", ""},
                     {"damping ratio", "", "", "damping_ratio", ""}},
                    modes, of_modes);
  std::vector<std::vector<std::string>> of_case;
  printer.add_lines({{"liquid mass", "", "", "liquid_mass_kg", "kg"},
                     {"axial acceleration", "", "", "axial_acceleration_m_s2", "m/s^2"},
                     {"centre of mass", "centre_of_mass", "R", "centre_of_mass_m", "m"},
                     {"inertia about it", "inertia", "M R^2", "inertia_kg_m2", "kg m^2"},
                     {"fixed mass", "fixed_mass", "M", "fixed_mass_kg", "kg"},
                     {"its height", "fixed_height", "R", "fixed_height_m", "m"},
                     {"its inertia", "fixed_inertia", "M R^2", "fixed_inertia_kg_m2", "kg m^2"},
                     {"fill fraction", "fill_fraction", "", "fill_fraction", ""},
                     {"height of the contact line", "contact_height", "R", "contact_height_m", "m"},
                     {"height of the inner contact line", "inner_contact_height", "R", "inner_contact_height_m", "m"},
                     {"wave height, as the crest at the wall", "wave_height", "R", "wave_height_m", "m"},
                     {"tank's volume", "full_fill", "pi R^3", "tank_volume_m3", "m^3"},
                     {"tank's capacity", "", "", "capacity_kg", "kg"},
                     {"min_fill, where the meniscus touches the floor", "min_fill", "", "min_fill", ""},
                     {"critical Bo, for a free contact line", "critical_bond", "", "critical_bond", ""},
                     {solved.solution.problem.wall ? "least acceleration that keeps it settled"
                                                   : "acceleration at which the surface gives way",
                      "", "", "critical_acceleration_m_s2", "m/s^2"}},
                    1, of_case);
  return fmt::format("{}\n{}\n{}\n{}", heading(solved), aligned(of_modes), aligned(of_case), accuracy(solved));
}

}  // namespace microslosh::offline
