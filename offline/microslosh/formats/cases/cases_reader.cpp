#include "microslosh/formats/cases/cases_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

using Names = std::vector<std::string_view>;

CsvSchema every_column(const std::vector<ColumnAlias>& aliases) {
  // A short name is too like other words to take one that is near it for a slip.
  const auto plain = [](std::string_view name, Dimension dimension, bool guards_slips = false) {
    return CsvColumn{name, name, dimension, 0, guards_slips};
  };
  return {{{"contact_angle_deg", "contact_angle", Dimension::angle, 1},
           {"bond", "bond", Dimension::number, 2},
           {"axial_acceleration_m_s2", "axial_acceleration", Dimension::acceleration, 2},
           {"fill", "fill", Dimension::number, 3},
           {"fill_fraction", "fill_fraction", Dimension::fraction, 3},
           {"liquid_mass_kg", "liquid_mass", Dimension::mass, 3},
           plain("contact_line", Dimension::text, true),
           plain("m", Dimension::number),
           plain("azimuthal_order", Dimension::number, true),
           plain("bottom_dome", Dimension::number, true),
           plain("barrel", Dimension::number),
           plain("top_dome", Dimension::number, true),
           {"bottom_dome_m", "bottom_dome", Dimension::length},
           {"barrel_m", "barrel", Dimension::length, 0, false},
           {"top_dome_m", "top_dome", Dimension::length},
           plain("shape", Dimension::text),
           plain("profile", Dimension::text),
           plain("profile_as", Dimension::text),
           {"radius_m", "radius", Dimension::length, 0, false},
           plain("liquid", Dimension::text),
           {"density_kg_m3", "density", Dimension::density, 0, false},
           {"surface_tension_n_m", "surface_tension", Dimension::surface_tension},
           {"viscosity_pa_s", "viscosity", Dimension::viscosity},
           plain("damping_multiplier", Dimension::number, true),
           plain("damping_floor", Dimension::fraction),
           plain("modes", Dimension::number),
           plain("tolerance", Dimension::number),
           plain("method", Dimension::text),
           plain("order", Dimension::number),
           plain("rings", Dimension::text),
           plain("ring", Dimension::text),
           plain("rings_m", Dimension::text),
           plain("inner_radius", Dimension::number),
           {"inner_radius_m", "inner_radius", Dimension::length, 0, false},
           plain("torus", Dimension::number),
           {"torus_m", "torus", Dimension::length, 0, false},
           plain("wave_height", Dimension::number),
           {"wave_height_m", "wave_height", Dimension::length, 0, false},
           plain("ring_damping_multiplier", Dimension::number),
           {"temperature_k", "temperature", Dimension::temperature, 0, false}},
          aliases,
          {},
          {},
          false,
          true};
}

/// A group of columns that has a default is not required. The aliases that are a profile's go to that.
CsvSchema cases_schema(CaseDefaults& defaults) {
  CsvSchema schema = every_column({});
  for (const ColumnAlias& alias : defaults.aliases) {
    const bool is_of_profile = !names_input(alias, schema) && is_profile_column(alias);
    (is_of_profile ? defaults.shape.options.aliases : schema.aliases).push_back(alias);
  }
  for (int group = 3; group > 0; --group) {
    const auto has_default = [&](const CsvColumn& column) {
      return column.group == group && defaults.numbers.contains(column.name);
    };
    if (std::ranges::none_of(schema.columns, has_default)) continue;
    for (CsvColumn& column : schema.columns)
      column.group = column.group == group ? 0 : column.group - (column.group > group ? 1 : 0);
  }
  return schema;
}

/// Beside the lengths of domes, a word is only a label. It must not say otherwise than they do.
void require_fitting_label(std::string_view word, const Domes& domes) {
  const Names words{"sphere", "cylinder", "capsule", "spheroid", "ellipsoid", "domed"};
  const bool is_round = domes.barrel == 0 && domes.bottom_dome == domes.top_dome;
  const std::array fits{is_round && domes.top_dome == 1,
                        domes.barrel > 0,
                        domes.bottom_dome * domes.top_dome > 0,
                        is_round,
                        is_round,
                        domes.bottom_dome + domes.top_dome > 0};
  if (fits.at(parse_choice("shape", word, words))) return;
  throw InputError(fmt::format("shape = {} is not the tank of this row's domes and barrel: give only one of the two",
                               quoted_text(word)));
}

/// The output of `solve` gives each case in several ways at once.
bool is_output_of_solve(const CsvHeader& header) {
  const auto has = [&](std::string_view name) {
    return std::count(header.cells().begin(), header.cells().end(), name) > 0;
  };
  return has("n") && has("eigenvalue");
}

void require_agreement(std::string_view first, std::string_view second, double value, double other) {
  if (std::abs(value - other) <= 1e-4 * std::abs(value)) return;  // room for the rounding of a drawing
  throw InputError(fmt::format("{0} = {1:.8g}, but {2} makes it {3:.8g}: give only one of {0} and {2}", first, value,
                               second, other));
}

}  // namespace

void TankRequest::set_liquid(const Liquid& liquid) {
  density_kg_m3 = liquid.density_kg_m3;
  surface_tension_n_m = liquid.surface_tension_n_m;
  viscosity_pa_s = liquid.viscosity_pa_s;
}

std::optional<PhysicalTank> TankRequest::whole() const {
  if (!radius_m || !has_liquid()) return std::nullopt;
  const Liquid own = preset == nullptr ? Liquid() : temperature_k ? preset->at(*temperature_k) : preset->liquid;
  return PhysicalTank{*radius_m,
                      {density_kg_m3.value_or(own.density_kg_m3), surface_tension_n_m.value_or(own.surface_tension_n_m),
                       viscosity_pa_s.value_or(own.viscosity_pa_s)},
                      damping_multiplier,
                      damping_floor,
                      ring_damping_multiplier};
}

CasesReader::CasesReader(TextLines lines, CaseDefaults defaults)
    : defaults_(std::move(defaults)), reader_(std::move(lines), cases_schema(defaults_)) {
  if (defaults_.shape.file) {
    shape_from_file(defaults_.shape, defaults_.tank.radius_m);  // a fault of the flags is not each row's
  } else if (ShapeRequest shell = defaults_.shape;
             shell.has_shell() && shell.in_metres == ShapeRequest().in_metres && !shell.torus_m) {
    shell.hardware = {};
    make_shape(shell, {});
  }
  std::size_t checked_line = 0;
  reader_.for_each_row([&](const CsvRow& row) {
    if (std::exchange(checked_line, row.header_line) == row.header_line || is_output_of_solve(*row.header)) return;
    for (Names names : {Names{"bond", "axial_acceleration_m_s2"}, Names{"fill", "fill_fraction", "liquid_mass_kg"},
                        Names{"m", "azimuthal_order"}}) {
      std::erase_if(names, [&](std::string_view name) { return row.header->find(name) == nullptr; });
      // Without a shape a fill fraction is no input, so it may stand beside the fill as a remark.
      const bool has_shape =
          defaults_.shape.is_given() || defaults_.problem.wall ||
          std::any_of(row.header->places().begin(), row.header->places().end(), [](const auto& place) {
            return place.first.find("dome") != std::string_view::npos || place.first.starts_with("barrel") ||
                   place.first.starts_with("torus") || place.first == "shape" || place.first == "profile";
          });
      if (!has_shape) std::erase(names, "fill_fraction");
      if (names.size() > 1)
        throw InputError(fmt::format("{}: give only one of the columns {}", reader_.where(row.header_line),
                                     fmt::join(names, " and ")));
    }
  });
  if (checked_line == 0) throw InputError(name() + ": has a header but no cases");
}

std::optional<double> CasesReader::number_if_given(const CsvRow& row, std::string_view column) {
  return reader_.is_given(row, column) ? std::optional(reader_.number(row, column)) : std::nullopt;
}

const TankShape& CasesReader::shape_from_file(const ShapeRequest& request, std::optional<double> radius_m) {
  // Recovering a wall takes far longer than solving a case in it.
  const std::string key =
      fmt::format("{} {} {}", request.file.value().string(), static_cast<int>(request.options.points_as),
                  request.file.value().extension() == ".toml" ? radius_m.value_or(0) : 0);
  if (bad_drawings_.contains(key)) throw InputError(bad_drawings_.at(key));
  try {
    if (!drawings_.contains(key))
      drawings_.emplace(key, make_shape({.file = request.file, .options = request.options},
                                        key.ends_with(" 0") ? std::nullopt : radius_m));
  } catch (const InputError& error) {
    bad_drawings_.emplace(key, error.what());
    throw;
  }
  require_same_radius(drawings_.at(key), radius_m);
  return drawings_.at(key);
}

ShapeRequest CasesReader::shell_in(const CsvRow& row, CaseRequest& request) {
  ShapeRequest own{.options = defaults_.shape.options};
  for (std::size_t i = 0; i < dome_names.size(); ++i) {
    own.over_radius.at(i) = number_if_given(row, dome_names.at(i));
    own.in_metres.at(i) = number_if_given(row, std::string(dome_names.at(i)) + "_m");
  }
  const std::string_view word = reader_.is_given(row, "shape") ? reader_.text(row, "shape") : "";
  own.is_sphere = !word.empty() && !own.has_domes() && parse_choice("shape", word, {"sphere", "cylinder"}) == 0;
  own.torus = number_if_given(row, "torus");
  own.torus_m = number_if_given(row, "torus_m");
  if (reader_.is_given(row, "profile")) {
    request.profile = reader_.text(row, "profile");
    own.file = (request.profile == "-" ? "." : std::filesystem::path(name()).parent_path()) / request.profile;
  }
  // The flags give each length that a row leaves out, and the whole shape of a row that has none.
  for (std::size_t i = 0; i < dome_names.size() && own.has_domes() && !own.is_torus(); ++i) {
    if (own.over_radius.at(i) || own.in_metres.at(i)) continue;
    own.over_radius.at(i) =
        defaults_.shape.is_sphere ? std::optional<double>(i == 1 ? 0 : 1) : defaults_.shape.over_radius.at(i);
    own.in_metres.at(i) = defaults_.shape.in_metres.at(i);
    const std::string name(dome_names.at(i));
    const bool has_column = row.header->find(name) != nullptr || row.header->find(name + "_m") != nullptr;
    if (has_column && !own.over_radius.at(i) && !own.in_metres.at(i))
      throw InputError(fmt::format("{} is empty in a row that has a shape: write 0 if there is none", name));
  }
  if (!own.has_shell() && word.empty()) own = defaults_.shape;
  if (own.file && request.profile.empty()) request.profile = own.file->string();
  if (own.file && reader_.is_given(row, "profile_as"))
    own.options.points_as = parse_points_as("profile_as", reader_.text(row, "profile_as"));
  return own;
}

Hardware CasesReader::hardware_in(const CsvRow& row) {
  const Hardware& flags = defaults_.shape.hardware;
  Hardware own{number_if_given(row, "inner_radius"), number_if_given(row, "inner_radius_m")};
  if (!own.inner_radius && !own.inner_radius_m) own = {flags.inner_radius, flags.inner_radius_m};
  bool has_own_rings = false;
  for (const std::string_view column : {"rings", "ring", "rings_m"}) {
    if (!reader_.is_given(row, column)) continue;
    has_own_rings = true;
    std::ranges::copy(parse_rings(column, reader_.text(row, column), column == "rings_m"),
                      std::back_inserter(own.rings));
  }
  if (!has_own_rings) own.rings = flags.rings;
  return own;
}

void CasesReader::read_shape(const CsvRow& row, TankRequest& tank, CaseRequest& request) {
  ShapeRequest own = shell_in(row, request);
  own.hardware = hardware_in(row);
  if (!own.is_given()) return;
  const bool has_metres = own.in_metres != decltype(own.in_metres){} || own.torus_m || own.hardware.inner_radius_m ||
                          std::ranges::any_of(own.hardware.rings, &RingRequest::is_in_metres);
  if (reader_.is_given(row, "radius_m") && (own.file || has_metres)) tank.radius_m = reader_.number(row, "radius_m");
  const bool is_file_alone = own.file && !own.has_domes() && !own.is_sphere && !own.is_torus();
  const TankShape shape = is_file_alone
                              ? with_hardware(shape_from_file(own, tank.radius_m), own.hardware, tank.radius_m)
                              : make_shape(own, tank.radius_m);
  if (const std::optional<Domes>& domes = shape.wall->domes();
      domes && own.has_domes() && reader_.is_given(row, "shape"))
    require_fitting_label(reader_.text(row, "shape"), *domes);
  request.problem.wall = shape.wall;
  request.rival_walls = shape.rivals;
  if (!tank.radius_m) tank.radius_m = shape.radius_m;
}

void CasesReader::read_tank(const CsvRow& row, TankRequest tank, CaseRequest& request) {
  // A radius without a liquid, or the reverse, changes nothing in a dimensionless case, and is left unused.
  const auto given = [&](std::string_view column) { return reader_.is_given(row, column); };
  const bool has_liquid =
      given("liquid") || tank.preset != nullptr ||
      ((tank.density_kg_m3 || given("density_kg_m3")) && (tank.surface_tension_n_m || given("surface_tension_n_m")) &&
       (tank.viscosity_pa_s || given("viscosity_pa_s")));
  if (!has_liquid || !(tank.radius_m || given("radius_m"))) return;
  if (given("liquid")) {
    tank.preset = &parse_liquid("liquid", reader_.text(row, "liquid"));
    tank.density_kg_m3 = tank.surface_tension_n_m = tank.viscosity_pa_s = std::nullopt;
  }
  // A temperature that is not in kelvin, or that no preset is there for, is a remark, and is named as unused.
  if (tank.preset != nullptr && given("temperature_k") && row.header->find("temperature_k")->fault.empty())
    tank.temperature_k = reader_.number(row, "temperature_k");
  for (const auto& [column, value] : {std::pair{"radius_m", &tank.radius_m},
                                      {"density_kg_m3", &tank.density_kg_m3},
                                      {"surface_tension_n_m", &tank.surface_tension_n_m},
                                      {"viscosity_pa_s", &tank.viscosity_pa_s}}) {
    if (given(column)) *value = reader_.number(row, column);
  }
  tank.damping_multiplier = number_if_given(row, "damping_multiplier").value_or(tank.damping_multiplier);
  tank.damping_floor = number_if_given(row, "damping_floor").value_or(tank.damping_floor);
  tank.ring_damping_multiplier = number_if_given(row, "ring_damping_multiplier").value_or(tank.ring_damping_multiplier);
  request.tank = tank.whole();
  require_valid(request.tank.value());
}

void CasesReader::read_point(const CsvRow& row, CaseRequest& request) {
  // The first of a quantity's forms that the row gives, or else the flags. An empty cell is then a fault.
  const auto read = [&](const Names& forms,
                        bool is_required = true) -> std::pair<std::string_view, std::optional<double>> {
    auto form = std::ranges::find_if(forms, [&](std::string_view name) { return reader_.is_given(row, name); });
    if (form != forms.end()) return {*form, reader_.number(row, *form)};
    form = std::ranges::find_if(forms, [&](std::string_view name) { return defaults_.numbers.contains(name); });
    if (form != forms.end()) return {*form, defaults_.numbers.at(*form)};
    form = std::ranges::find_if(forms, [&](std::string_view name) { return row.header->find(name) != nullptr; });
    if (is_required)
      throw InputError(fmt::format("{} is empty: it needs a number", form != forms.end() ? *form : forms.front()));
    return {};
  };
  Case& problem = request.problem;
  problem.contact_angle_deg = read({"contact_angle_deg"}).second.value_or(0);
  const auto [thrust, amount] = read({"bond", "axial_acceleration_m_s2"});
  if (thrust == "bond") problem.bond = amount.value_or(0);
  if (thrust == "axial_acceleration_m_s2") request.axial_acceleration_m_s2 = amount;
  const auto [load, size] = read(problem.wall ? Names{"fill_fraction", "fill", "liquid_mass_kg"}
                                              : Names{"fill", "liquid_mass_kg", "fill_fraction"});
  if (load == "fill") problem.fill = size.value_or(0);
  if (load == "fill_fraction") request.fill_fraction = size;
  if (load == "liquid_mass_kg") request.liquid_mass_kg = size;
  if (problem.wall && !problem.wall->rings().empty()) {
    const auto [wave, height] = read({"wave_height", "wave_height_m"}, false);
    (wave == "wave_height" ? request.wave_height : request.wave_height_m) = height;
  }

  // Where a row says a thing twice, an edit of one of the two must not be lost.
  const bool has_fraction = request.fill_fraction && problem.wall;
  const double fill = has_fraction ? size.value_or(0) * problem.wall->full_fill() : problem.fill;
  if (has_fraction && reader_.is_given(row, "fill"))
    require_agreement("fill", "fill_fraction", reader_.number(row, "fill"), fill);
  if (request.tank && thrust == "bond" && reader_.is_given(row, "axial_acceleration_m_s2")) {
    require_agreement("bond", "axial_acceleration_m_s2", problem.bond,
                      reader_.number(row, "axial_acceleration_m_s2") * request.tank->bond_per_acceleration());
  }
  if (request.tank && !request.liquid_mass_kg && reader_.is_given(row, "liquid_mass_kg")) {
    require_agreement("fill", "liquid_mass_kg", fill,
                      reader_.number(row, "liquid_mass_kg") / request.tank->mass_per_fill());
  }
  if (request.tank && request.wave_height && reader_.is_given(row, "wave_height_m"))
    require_agreement("wave_height", "wave_height_m", *request.wave_height,
                      reader_.number(row, "wave_height_m") / request.tank->radius_m);
}

CaseRequest CasesReader::read_request(const CsvRow& row) {
  CaseRequest request{defaults_.problem};
  TankRequest tank = defaults_.tank;
  read_shape(row, tank, request);
  read_tank(row, tank, request);
  read_point(row, request);
  const auto integer = [&](std::string_view column) {
    return reader_.is_given(row, column) ? std::optional(to_integer(column, reader_.number(row, column)))
                                         : std::nullopt;
  };
  Case& problem = request.problem;
  if (reader_.is_given(row, "contact_line"))
    problem.contact_line = parse_contact_line("contact_line", reader_.text(row, "contact_line"));
  problem.azimuthal_order = integer("m").value_or(integer("azimuthal_order").value_or(problem.azimuthal_order));
  request.modes = integer("modes");
  if (reader_.is_given(row, "method"))
    request.method = static_cast<Method>(parse_choice("method", reader_.text(row, "method"), {"spectral", "bessel"}));
  if (request.method.value_or(defaults_.method) == Method::bessel) {
    request.bessel_order = integer("order");
  } else {
    request.tolerance = number_if_given(row, "tolerance");
  }
  return request;
}

void CasesReader::for_each_case(const std::function<void(const CaseRow&)>& take) {
  reader_.for_each_row([&](const CsvRow& row) {
    CaseRow found{row.line, CaseRequest(), ""};
    try {
      found.request = read_request(row);
    } catch (const InputError& error) {
      found.fault = error.what();
    }
    take(found);
  });
}

std::vector<std::string> CasesReader::warnings() const {
  std::vector<std::string> lines = reader_.warnings();
  for (const auto& [key, shape] : drawings_) {
    lines.insert(lines.end(), shape.remarks.begin(), shape.remarks.end());
    for (const std::string& warning : shape.warnings)
      lines.push_back(fmt::format("warning: {}: {}", shape.files.back().string(), warning));
  }
  return lines;
}

}  // namespace microslosh::offline
