#include "microslosh/formats/text/csv_header.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>

#include "microslosh/formats/text/csv_records.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

/// Where the brackets open that a text ends with.
std::size_t opening_bracket(std::string_view text) {
  const std::size_t kind = text.empty() ? std::string_view::npos : std::string_view("])}").find(text.back());
  return kind == std::string_view::npos ? kind : text.find(std::string_view("[({")[kind]);
}

std::string_view unbracketed(std::string_view unit) {
  unit = trimmed(unit);
  return opening_bracket(unit) == 0 ? trimmed(unit.substr(1, unit.size() - 2)) : unit;
}

/// A cell of a header: its name, folded, and each unit that is stated apart from the name.
struct Label {
  explicit Label(std::string_view cell) {
    cell = trimmed(cell);
    const std::size_t open = opening_bracket(cell);
    if (open != std::string_view::npos) add_unit(cell.substr(open));
    name = folded(cell.substr(0, open));
    std::replace_if(
        name.begin(), name.end(), [](char c) { return c == '\n' || c == '\t'; }, '_');
    name.erase(std::unique(name.begin(), name.end(), [](char a, char b) { return a == '_' && b == '_'; }), name.end());
    if (name.ends_with('_')) name.pop_back();
  }

  void add_unit(std::string_view unit) {
    if (!unbracketed(unit).empty()) units.emplace_back(unbracketed(unit));
  }

  std::string name;
  std::vector<std::string> units;
  bool is_mapped = false;
  bool is_negated = false;
  std::vector<std::string> hints{};  ///< what in the file's own name of a mapped column may be a unit, the surest first
};

Label input_of(const ColumnAlias& alias) {
  Label label(std::string_view(alias.ours).substr(alias.ours.find_first_of("+-") == 0 ? 1 : 0));
  label.is_negated = alias.ours.starts_with('-');
  return label;
}

Label label_of(std::string_view cell, const CsvSchema& schema) {
  for (const ColumnAlias& alias : schema.aliases) {
    if (!is_alias_of(alias, cell)) continue;
    Label label = input_of(alias);
    // Brackets in a logger's own name may hold anything. They must hold a unit only if the user gives none.
    const Label own(cell);
    (label.units.empty() && folded(alias.theirs) != folded(cell) ? label.units : label.hints) = own.units;
    for (std::size_t end = own.name.find('_'); own.units.empty() && end != std::string::npos;
         end = own.name.find('_', end + 1))
      label.hints.push_back(own.name.substr(end + 1));
    label.is_mapped = true;
    return label;
  }
  return Label(cell);
}

/// What follows a stem in a name, if the name starts with it. A first "in" is the preposition, unless it is the inch.
std::optional<std::string_view> suffix_after(std::string_view name, std::string_view stem,
                                             Dimension dimension = Dimension::text) {
  if (name == stem) return "";
  if (!name.starts_with(stem) || (name[stem.size()] != '_' && name[stem.size()] != '/')) return std::nullopt;
  const std::string_view suffix = name.substr(stem.size() + 1);
  return suffix.starts_with("in_") && !unit_factor(dimension, suffix) ? suffix.substr(3) : suffix;
}

enum class Match { none, faulty, converted, exact, mapped };

struct Reading {
  Match match = Match::none;
  const CsvColumn* column = nullptr;
  long double factor = 1;
  bool has_unit = false;
  std::string fault{};
};

bool is_remark(std::string_view suffix) {
  constexpr std::array<std::string_view, 16> words{"note",    "notes", "id",    "name", "ratio", "source",
                                                   "comment", "label", "error", "err",  "std",   "max",
                                                   "flag",    "valid", "rate",  "index"};
  const std::vector<std::string_view> parts = split(suffix, "_");
  return std::find_first_of(parts.begin(), parts.end(), words.begin(), words.end()) != parts.end();
}

Reading read_as(const Label& label, const CsvColumn& column, bool allows_no_unit) {
  const std::optional<std::string_view> suffix = suffix_after(label.name, column.stem, column.dimension);
  if (!suffix) return {};
  std::vector<std::string> units = label.units;
  if (!suffix->empty()) {
    const bool is_percent = unit_factor(Dimension::fraction, *suffix).value_or(1) < 1;
    if (needs_unit(column.dimension) ? is_remark(*suffix) : !is_percent || column.dimension == Dimension::text)
      return {};
    units.emplace_back(*suffix);
  }
  const auto hint = std::ranges::find_if(
      label.hints, [&](const std::string& unit) { return unit_factor(column.dimension, unit).has_value(); });
  if (hint != label.hints.end() && column.dimension != Dimension::text && (!units.empty() || !allows_no_unit))
    units.push_back(*hint);
  const auto faulty = [&](std::string fault) { return Reading{Match::faulty, &column, 1, false, std::move(fault)}; };
  if (units.empty() && needs_unit(column.dimension) && !allows_no_unit) {
    return faulty(
        fmt::format("has no unit: state the one that its values are in, in brackets after its name, in a row below, or "
                    "with --column. Known are {}",
                    known_units(column.dimension)));
  }
  Reading reading{label.is_mapped                                    ? Match::mapped
                  : label.name == column.name && label.units.empty() ? Match::exact
                                                                     : Match::converted,
                  &column};
  for (const std::string& unit : units) {
    const std::optional<long double> factor = unit_factor(column.dimension, unit);
    if (!factor && column.dimension != Dimension::text) {
      const bool is_share = column.stem == "fill" && unit_factor(Dimension::fraction, unit);
      return faulty(fmt::format(
          "has the unit {}, which is {}", quoted_text(unit),
          is_share
              ? "ambiguous: fill is the mean depth over the radius, and a share of the tank's volume is fill_fraction"
              : fmt::format("unknown or ambiguous for {}. Known are {}", column.stem, known_units(column.dimension))));
    }
    if (reading.has_unit && factor.value_or(1) != reading.factor)
      return faulty(fmt::format("has two units, {} and {}", quoted_text(units.front()), quoted_text(unit)));
    reading.factor = factor.value_or(1);
    reading.has_unit = true;
  }
  return reading;
}

/// The best reading of a label; of two faulty ones, that with the longer stem.
Reading reading_of(const Label& label, const CsvSchema& schema) {
  Reading best;
  for (const CsvColumn& column : schema.columns) {
    Reading reading = read_as(label, column, schema.allows_no_unit);
    if (reading.match > best.match ||
        (reading.match == best.match && best.column != nullptr && column.stem.size() > best.column->stem.size()))
      best = std::move(reading);
  }
  return best;
}

/// The name that a label is probably a slip for. It keeps the label's own unit, and never turns one axis into another.
std::optional<std::string> meant_by(const Label& label, const CsvColumn& column) {
  for (std::size_t end = 1; end <= label.name.size() && column.guards_slips; ++end) {
    if (end < label.name.size() && label.name[end] != '_') continue;
    const std::string stem = label.name.substr(0, end);
    const bool has_own_unit = end == label.name.size() || unit_factor(column.dimension, label.name.substr(end + 1));
    const bool names_an_axis = column.stem.size() > 2 && column.stem[column.stem.size() - 2] == '_';
    if (has_own_unit && is_slip_for(stem, column.stem) && !(names_an_axis && stem.back() != column.stem.back())) {
      return std::string(column.stem) + label.name.substr(end) +
             (label.units.empty() ? "" : " [" + label.units.front() + "]");
    }
  }
  return std::nullopt;
}

void refuse_slips(const std::string& cell, const Label& label, const CsvHeader& header, const CsvSchema& schema) {
  for (const auto& [stem, advice] : schema.refused) {
    if (suffix_after(label.name, stem))
      throw InputError(fmt::format("the column {} is not an input: {}", quoted_text(cell), advice));
  }
  // To pass over a misspelt column would put a default in the place of the user's values.
  for (const CsvColumn& column : schema.columns) {
    const bool is_given = std::any_of(schema.columns.begin(), schema.columns.end(), [&](const CsvColumn& other) {
      return (other.stem == column.stem || (other.group > 0 && other.group == column.group)) &&
             header.find(other.name) != nullptr;
    });
    if (const auto meant = is_given ? std::nullopt : meant_by(label, column)) {
      throw InputError(fmt::format(
          "the column {} is not known. Did you mean {}? If it is no input, pass over it with --column NAME=",
          quoted_text(cell), *meant));
    }
  }
}

int last_group(const CsvSchema& schema) { return std::ranges::max(schema.columns, {}, &CsvColumn::group).group; }

}  // namespace

ColumnAlias parse_column_alias(std::string_view text) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string_view::npos || trimmed(text.substr(0, equals)).empty()) {
    throw InputError(fmt::format("--column {} is not allowed: it takes THEIRS=OURS, such as \"ax=acceleration_x [g]\"",
                                 quoted_text(text)));
  }
  return {std::string(trimmed(text.substr(0, equals))), std::string(trimmed(text.substr(equals + 1)))};
}

bool is_alias_of(const ColumnAlias& alias, std::string_view cell) {
  return folded(alias.theirs) == folded(cell) || folded(alias.theirs) == Label(cell).name;
}

bool names_input(const ColumnAlias& alias, const CsvSchema& schema) {
  return reading_of(input_of(alias), schema).match != Match::none;
}

void require_known_aliases(const CsvSchema& schema) {
  for (const ColumnAlias& alias : schema.aliases) {
    if (alias.ours.empty() || names_input(alias, schema)) continue;
    std::vector<std::string_view> names;
    for (const CsvColumn& column : schema.columns) names.push_back(column.name);
    throw InputError(
        fmt::format("--column takes the file's name, then =, then an input, and {} is none. Allowed, in any unit: {}",
                    quoted_text(alias.ours), fmt::join(names, ", ")));
  }
}

std::size_t groups_named(const std::vector<std::string>& cells, const CsvSchema& schema) {
  std::set<int> groups;
  for (const std::string& cell : cells) {
    // Split at the wrong delimiter, a whole header would pass for one name with a strange unit.
    const Label label = label_of(cell, schema);
    if (label.name.find_first_of(",;|") != std::string::npos) continue;
    const Reading reading = reading_of(label, schema);
    constexpr std::size_t longest_unit = 12;  // after a name, such as _n_m_rad; more than that is prose
    const bool has_stray_words =
        reading.match == Match::faulty && label.name.size() > reading.column->stem.size() + longest_unit;
    if (reading.match != Match::none && !has_stray_words && (reading.column->group > 0 || last_group(schema) == 0))
      groups.insert(reading.column->group);
  }
  return groups.size();
}

std::size_t group_count(const CsvSchema& schema) { return std::max(last_group(schema), 1); }

std::vector<std::string> joined_words(const std::vector<std::string>& words, const CsvSchema& schema) {
  std::vector<std::string> cells;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const auto count = [](const std::string& text, std::string_view marks) {
      return std::ranges::count_if(text, [&](char c) { return marks.find(c) != std::string_view::npos; });
    };
    if (!cells.empty() &&
        (words[i].find_first_of("[({") == 0 || count(cells.back(), "[({") > count(cells.back(), "])}"))) {
      cells.back() += " " + words[i];
      continue;
    }
    cells.push_back(words[i]);
    std::string longer = words[i];
    for (std::size_t first = i, k = i + 1; k < std::min(first + 3, words.size()); ++k) {
      longer += " " + words[k];
      const auto is_stem = [&](const CsvColumn& column) { return column.stem == Label(longer).name; };
      if (words[k].find_first_of("[({") == 0 || std::none_of(schema.columns.begin(), schema.columns.end(), is_stem))
        continue;
      cells.back() = longer;
      i = k;
    }
  }
  return cells;
}

bool is_units_row(const std::vector<std::string>& header, const std::vector<std::string>& row,
                  const CsvSchema& schema) {
  bool has_unit = false;
  for (std::size_t i = 0; i < std::min(header.size(), row.size()); ++i) {
    const Reading reading = reading_of(label_of(header[i], schema), schema);
    if (reading.match == Match::none || reading.column->dimension == Dimension::text || row[i].empty()) continue;
    const bool is_unit = row[i] == "-" || unit_factor(reading.column->dimension, unbracketed(row[i])).has_value();
    if (!is_unit && row[i].find_first_of("0123456789+-.") == 0) return false;
    has_unit = has_unit || (is_unit && row[i] != "1") || unbracketed(row[i]) != row[i];
  }
  return has_unit;
}

CsvHeader::CsvHeader(const std::vector<std::string>& cells, const std::vector<std::string>& units,
                     const CsvSchema& schema)
    : cells_(cells) {
  if (cells.size() > max_csv_columns) throw InputError(fmt::format("is over the limit of {} columns", max_csv_columns));
  std::map<std::string_view, Match> matches;
  std::vector<std::pair<std::size_t, Label>> unknown;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    Label label = label_of(cells[i], schema);
    if (i < units.size() && units[i] != "-") label.add_unit(units[i]);  // a dash states none
    const Reading reading = reading_of(label, schema);
    if (reading.match == Match::none) {
      if (!label.name.empty()) unknown.emplace_back(i, label);
      continue;
    }
    // A log may hold one quantity in two units. The column that needs no conversion is then the one that is read.
    Match& best = matches[reading.column->name];
    if (reading.match == best && best != Match::faulty) {
      const long double rival = std::abs(places_.at(reading.column->name).factor);
      if (!schema.is_log || best != Match::converted || reading.factor == rival)
        throw InputError(fmt::format("the column {} is there twice", reading.column->stem));
      if (reading.factor > rival) continue;
    } else if (reading.match <= best) {
      continue;
    }
    best = reading.match;
    places_[reading.column->name] = {
        i,
        reading.column->dimension,
        label.is_negated ? -reading.factor : reading.factor,
        reading.has_unit,
        reading.fault.empty() ? "" : fmt::format("the column {} {}", quoted_text(cells[i]), reading.fault),
        label.is_mapped};
  }
  for (const auto& [i, label] : unknown) refuse_slips(cells[i], label, *this, schema);
  for (int group = 1; group <= last_group(schema); ++group) {
    std::vector<std::string_view> names;
    for (const CsvColumn& column : schema.columns) {
      if (column.group == group) names.push_back(column.name);
    }
    const auto is_sound = [&](std::string_view name) {
      return find(name) != nullptr &&
             (find(name)->fault.empty() || (schema.is_log && find(name)->dimension == Dimension::time));
    };
    if (std::any_of(names.begin(), names.end(), is_sound)) {
      for (const std::string_view name : names) {
        if (!is_sound(name)) places_.erase(name);
      }
      continue;
    }
    const auto faulty =
        std::find_if(names.begin(), names.end(), [&](std::string_view name) { return find(name) != nullptr; });
    throw InputError(
        faulty != names.end()
            ? find(*faulty)->fault
            : fmt::format("the column {} is missing. If the file has it under another name, give --column THEIRS=OURS",
                          fmt::join(names, " or ")));
  }
}

const CsvHeader::Place* CsvHeader::find(std::string_view name) const {
  const auto place = places_.find(name);
  return place == places_.end() ? nullptr : &place->second;
}

}  // namespace microslosh::offline
