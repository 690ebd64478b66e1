#include "microslosh/formats/text/units.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "microslosh/formats/text/words.hpp"

namespace microslosh::offline {
namespace {

// By definition: NIST Special Publication 811, appendix B.
constexpr long double inch = 0.0254L;
constexpr long double foot = 0.3048L;
constexpr long double pound = 0.45359237L;
constexpr long double standard_gravity = 9.80665L;
constexpr long double radian = 180 / std::numbers::pi_v<long double>;

struct Unit {
  Dimension dimension;
  std::string_view spellings;  // as `plain` gives them
  long double factor;
};

constexpr std::array<Unit, 52> units{
    {{Dimension::number, "1 _ none nd dimensionless", 1},
     {Dimension::fraction, "1 _ none nd dimensionless", 1},
     {Dimension::fraction, "% percent pct", 0.01L},
     {Dimension::angle, "deg degree degrees", 1},
     {Dimension::angle, "rad radian radians", radian},
     {Dimension::angle, "mrad", radian / 1000},
     {Dimension::time, "s sec secs second seconds", 1},
     {Dimension::time, "ms msec millisecond milliseconds", 1e-3L},
     {Dimension::time, "us usec microsecond microseconds", 1e-6L},
     {Dimension::time, "ns nsec nanoseconds", 1e-9L},
     {Dimension::time, "min minute minutes", 60},
     {Dimension::time, "h hr hour hours", 3600},
     {Dimension::time, "d day days", 86400},
     {Dimension::length, "m metre metres meter meters", 1},
     {Dimension::length, "km", 1000},
     {Dimension::length, "cm", 0.01L},
     {Dimension::length, "mm", 1e-3L},
     {Dimension::length, "um", 1e-6L},
     {Dimension::length, "in inch inches", inch},
     {Dimension::length, "ft foot feet", foot},
     {Dimension::mass, "kg", 1},
     {Dimension::mass, "g gram grams", 1e-3L},
     {Dimension::mass, "t tonne tonnes", 1000},
     {Dimension::mass, "lb lbs lbm", pound},
     {Dimension::mass, "slug slugs", pound* standard_gravity / foot},
     {Dimension::acceleration, "g g0 gn g_0", standard_gravity},
     {Dimension::acceleration, "mg milli_g millig", 1e-3L * standard_gravity},
     {Dimension::acceleration, "ug micro_g microg", 1e-6L * standard_gravity},
     {Dimension::density, "kg_m3 kg_m_3 g_l", 1},
     {Dimension::density, "g_cm3 g_cm_3 g_cc g_ml kg_l", 1000},
     {Dimension::density, "lb_ft3 lbm_ft3", pound / (foot * foot * foot)},
     {Dimension::density, "lb_in3 lbm_in3", pound / (inch * inch * inch)},
     {Dimension::density, "slug_ft3", pound* standard_gravity / (foot * foot * foot * foot)},
     {Dimension::surface_tension, "n_m n_m_1", 1},
     {Dimension::surface_tension, "mn_m mn_m_1 dyn_cm dyne_cm", 1e-3L},
     {Dimension::surface_tension, "lbf_ft", pound* standard_gravity / foot},
     {Dimension::surface_tension, "lbf_in", pound* standard_gravity / inch},
     {Dimension::viscosity, "pa_s pas", 1},
     {Dimension::viscosity, "mpa_s mpas cp", 1e-3L},
     {Dimension::viscosity, "upa_s upas", 1e-6L},
     {Dimension::viscosity, "p poise", 0.1L},
     {Dimension::viscosity, "lb_ft_s lbm_ft_s", pound / foot},
     {Dimension::temperature, "k kelvin", 1},
     {Dimension::angular_velocity, "dps", 1 / radian},
     {Dimension::angular_velocity, "rpm", 6 / radian},
     {Dimension::frequency, "hz cps", 1},
     {Dimension::frequency, "rad_s rad_s_1 rad_sec", radian / 360},
     {Dimension::force, "n newton newtons", 1},
     {Dimension::force, "kn", 1000},
     {Dimension::force, "lbf lb lbs", pound* standard_gravity},
     {Dimension::force, "kgf", standard_gravity},
     {Dimension::text, "_ none", 1}}};

/// In lower case ASCII, with one underscore for each run of separators, and no sign for a power.
std::string plain(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 16> spellings{{{"µ", "u"},
                                                                                     {"μ", "u"},
                                                                                     {"²", "2"},
                                                                                     {"³", "3"},
                                                                                     {"¹", "1"},
                                                                                     {"⁻", "_"},
                                                                                     {"−", "_"},
                                                                                     {"°", "deg"},
                                                                                     {"·", "_"},
                                                                                     {"**", ""},
                                                                                     {"^", ""},
                                                                                     {"*", "_"},
                                                                                     {"/", "_"},
                                                                                     {".", "_"},
                                                                                     {"_per_", "_"},
                                                                                     {"__", "_"}}};
  std::string result = folded(unit);
  for (const auto& [from, to] : spellings) {
    for (std::size_t at = result.find(from); at != std::string::npos; at = result.find(from, at))
      result.replace(at, from.size(), to);
  }
  return result;
}

std::optional<long double> listed_factor(Dimension dimension, std::string_view spelling) {
  for (const Unit& unit : units) {
    if (unit.dimension != dimension) continue;
    const std::vector<std::string_view> spellings = split(unit.spellings, " ");
    if (std::count(spellings.begin(), spellings.end(), spelling) > 0) return unit.factor;
  }
  return std::nullopt;
}

struct Power {
  Dimension of;
  int exponent;
};

/// Of a unit whose parts are those powers, in any order. The dimension gives each exponent's sign, and an angle in
/// radians may be left out.
std::optional<long double> product_factor(const std::string& spelling, std::vector<Power> powers) {
  std::vector<std::string_view> parts;
  for (const std::string_view part : split(spelling, "_()")) {
    const bool is_run_together = part == "nm" || part == "ns" || part == "nms";
    for (std::size_t i = 0; is_run_together && i < part.size(); ++i) parts.push_back(part.substr(i, 1));
    if (!is_run_together && !part.empty() && part != "1") parts.push_back(part == "kgm2" ? "kg" : part);
    if (part == "kgm2") parts.emplace_back("m2");
  }
  long double product = 1;
  for (std::string_view part : parts) {
    const int size = part.ends_with('2') ? 2 : 1;
    part.remove_suffix(size - 1);
    const auto power = std::ranges::find_if(
        powers, [&](const Power& own) { return std::abs(own.exponent) == size && listed_factor(own.of, part); });
    if (power == powers.end()) return std::nullopt;
    product *= std::pow(listed_factor(power->of, part).value_or(0) / (power->of == Dimension::angle ? radian : 1),
                        power->exponent);
    powers.erase(power);
  }
  return std::ranges::all_of(powers, [](const Power& left) { return left.of == Dimension::angle; })
             ? std::optional(product)
             : std::nullopt;
}

std::optional<long double> mechanical_factor(Dimension dimension, const std::string& spelling) {
  using enum Dimension;
  if (dimension == inertia) {
    const auto of_mass = product_factor(spelling, {{mass, 1}, {length, 2}});
    return of_mass ? of_mass : product_factor(spelling, {{force, 1}, {length, 1}, {time, 2}});
  }
  std::vector<Power> powers{{force, 1}, {length, dimension == stiffness || dimension == damper ? -1 : 1}};
  if (dimension == damper || dimension == hinge_damper) powers.push_back({time, 1});
  if (dimension == hinge_stiffness || dimension == hinge_damper) powers.push_back({angle, -1});
  return product_factor(spelling, powers);
}

}  // namespace

std::optional<long double> unit_factor(Dimension dimension, std::string_view unit) {
  const std::string spelling = plain(unit);
  if (const auto factor = listed_factor(dimension, spelling)) return factor;
  if (dimension >= Dimension::torque) return mechanical_factor(dimension, spelling);
  // The rest are a length or an angle, per second or per second squared.
  const bool is_rate = dimension == Dimension::angular_velocity || dimension == Dimension::velocity;
  if (!is_rate && dimension != Dimension::acceleration && dimension != Dimension::angular_acceleration)
    return std::nullopt;
  const bool is_length = dimension == Dimension::acceleration || dimension == Dimension::velocity;
  for (const std::string_view ending :
       split(is_rate ? "_s _s_1 s_1 ps _sec" : "_s2 _s_2 s_2 ps2 _s_s _sec2 _sec_sec", " ")) {
    if (!spelling.ends_with(ending)) continue;
    const std::string_view rest = std::string_view(spelling).substr(0, spelling.size() - ending.size());
    if (const auto factor = listed_factor(is_length ? Dimension::length : Dimension::angle, rest))
      return is_length ? *factor : *factor / radian;
  }
  return std::nullopt;
}

std::string_view known_units(Dimension dimension) {
  constexpr std::array<std::string_view, 23> lists{"none",
                                                   "none",
                                                   "none, or %",
                                                   "deg, rad, mrad",
                                                   "s, ms, us, ns, min, h, d",
                                                   "m, cm, mm, um, in, ft",
                                                   "kg, g, t, lb, slug",
                                                   "m/s^2, mm/s^2, km/s^2, ft/s^2, in/s^2, g, mg, ug",
                                                   "rad/s^2, mrad/s^2, deg/s^2",
                                                   "kg/m^3, g/cm^3, lb/ft^3, lb/in^3, slug/ft^3",
                                                   "N/m, mN/m, dyn/cm, lbf/ft, lbf/in",
                                                   "Pa s, mPa s, cP, uPa s, P, lb/ft/s",
                                                   "K",
                                                   "rad/s, mrad/s, deg/s, rpm",
                                                   "m/s, mm/s, km/s, ft/s, in/s",
                                                   "Hz, rad/s",
                                                   "N, kN, lbf, kgf",
                                                   "N m, lbf in, lbf ft",
                                                   "N/m, N/mm, lbf/in, lbf/ft",
                                                   "N s/m, lbf s/in, lbf s/ft",
                                                   "N m/rad, lbf in/rad, lbf ft/deg",
                                                   "N m s/rad, lbf in s/rad",
                                                   "kg m^2, lb in^2, slug ft^2, lbf in s^2"};
  return lists.at(static_cast<std::size_t>(dimension));
}

}  // namespace microslosh::offline
