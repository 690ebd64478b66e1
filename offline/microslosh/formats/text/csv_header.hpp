#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/formats/text/units.hpp"

// From the cells of a header, and those of a row of units, to the inputs that they stand for.

namespace microslosh::offline {

struct CsvColumn {
  std::string_view name;  ///< in lower case, with its unit as a suffix: time_s
  std::string_view stem;  ///< without that suffix: time
  Dimension dimension;
  int group = 0;             ///< above 0: a header must name at least one column of this group
  bool guards_slips = true;  ///< a name that is much like it is refused, not passed over
};

/// One --column: a file's own name, and the input that it holds, with a unit if need be. An empty input is none,
/// and a minus before it turns the sign.
struct ColumnAlias {
  std::string theirs;
  std::string ours;
};

/// "THEIRS=OURS". Throws InputError.
ColumnAlias parse_column_alias(std::string_view text);

struct CsvSchema {
  std::vector<CsvColumn> columns;
  std::vector<ColumnAlias> aliases{};
  std::vector<std::pair<std::string_view, std::string_view>> refused{};  ///< stems, each with what to do instead
  std::vector<std::vector<std::string>> headerless{};  ///< the names for a file that starts with so many numbers
  bool allows_no_unit = false;
  bool may_hold_ranges = false;  ///< a person writes it, so a cell such as 0.1-100 is not Fortran's 0.1e-100
  bool is_log =
      false;  ///< its time may be stamps, which have no unit, and of one quantity in two units it takes the finer
};

bool names_input(const ColumnAlias& alias, const CsvSchema& schema);

/// Throws InputError for an alias that names no input of the schema.
void require_known_aliases(const CsvSchema& schema);

/// How many of the schema's groups the cells name, whatever their units, and how many there are.
/// Where no column is required, all of them count as one group.
std::size_t groups_named(const std::vector<std::string>& cells, const CsvSchema& schema);
std::size_t group_count(const CsvSchema& schema);

/// Joins again the words of a header that was split at spaces: a name of several words, and a unit in brackets.
std::vector<std::string> joined_words(const std::vector<std::string>& words, const CsvSchema& schema);

/// Whether a row under this header gives units, not values.
bool is_units_row(const std::vector<std::string>& header, const std::vector<std::string>& row, const CsvSchema& schema);

class CsvHeader {
 public:
  struct Place {
    std::size_t position;
    Dimension dimension;
    long double factor;
    bool has_unit;
    std::string fault;  ///< why its values cannot be used, should anything ask for them
    bool is_mapped;     ///< by an alias
  };

  /// Throws InputError for a column that is missing, there twice, or probably a slip.
  CsvHeader(const std::vector<std::string>& cells, const std::vector<std::string>& units, const CsvSchema& schema);

  [[nodiscard]] const std::vector<std::string>& cells() const { return cells_; }
  [[nodiscard]] const std::map<std::string_view, Place>& places() const { return places_; }  ///< by CsvColumn::name
  [[nodiscard]] const Place* find(std::string_view name) const;

 private:
  std::vector<std::string> cells_;
  std::map<std::string_view, Place> places_;
};

/// Whether an alias is for this cell.
bool is_alias_of(const ColumnAlias& alias, std::string_view cell);

}  // namespace microslosh::offline
