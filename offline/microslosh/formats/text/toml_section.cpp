#include "microslosh/formats/text/toml_section.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

// A spec nests four deep. The parser recurses, so its own limit of 256 is brought down.
#define TOML_MAX_NESTED_VALUES 8
#define TOML_ENABLE_FORMATTERS 0
// Some of its assertions fail on bad input that it then goes on to report. Under NDEBUG they become assumptions.
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/formats/text/toml_text.hpp"
#include "microslosh/formats/text/words.hpp"

namespace microslosh::offline {
namespace {

/// An error that already says where it is.
class LocatedError : public InputError {
 public:
  LocatedError(const toml::source_region& source, std::string_view cause)
      : InputError(fmt::format("{}:{}: {}", source.path ? *source.path : "", source.begin.line, cause)) {}
};

std::string heading(std::string_view section) {
  return section.empty()        ? "the top of the file"
         : section == "segment" ? "[[shape.segment]]"
                                : fmt::format("[{}]", section);
}

std::string shown(const toml::node& node, bool is_item = false) {
  if (node.is_string()) return quoted_text(node.as_string()->get());
  if (node.is_boolean()) return fmt::format("{}", node.as_boolean()->get());
  if (node.is_integer()) return fmt::format("{}", node.as_integer()->get());
  if (node.is_floating_point()) return fmt::format("{}", node.as_floating_point()->get());
  if (node.is_table()) return "{...}";
  if (!node.is_array()) return "a date or time";
  if (is_item || node.as_array()->size() > 8) return "[...]";
  std::vector<std::string> items;
  for (const toml::node& item : *node.as_array()) items.push_back(shown(item, true));
  return fmt::format("[{}]", fmt::join(items, ", "));
}

}  // namespace

struct Section::Table {
  const toml::table& table;
  const TomlSchema& schema;
  std::string_view name;

  [[nodiscard]] const toml::node& at(std::string_view key) const {
    if (!table.contains(key))
      throw LocatedError(table.source(), fmt::format("{} is missing from {}", key, heading(name)));
    return table.at(key);
  }

  [[nodiscard]] LocatedError mistyped(std::string_view key, std::string_view allowed) const {
    return {at(key).source(), fmt::format("{} = {} is not allowed: it takes {}", key, shown(at(key)), allowed)};
  }

  [[nodiscard]] double number_in(const toml::node& node, std::string_view key, std::string_view allowed) const {
    if (node.is_integer()) return static_cast<double>(node.as_integer()->get());
    if (!node.is_floating_point() || !std::isfinite(node.as_floating_point()->get())) throw mistyped(key, allowed);
    return node.as_floating_point()->get() + 0.0;  // no negative zero
  }

  [[nodiscard]] Section child(const toml::table& inner, std::string_view key) const {
    return Section(std::make_shared<const Table>(Table{inner, schema, schema.find(key)->first}));
  }
};

Section::Section(std::shared_ptr<const Table> table) : table_(std::move(table)) {
  const std::vector<std::string_view>& known = table_->schema.at(table_->name);
  for (const auto& [key, value] : table_->table) {
    if (std::count(known.begin(), known.end(), key.str()) > 0) continue;
    std::vector<std::string> homes;
    for (const auto& [section, keys] : table_->schema) {
      if (section != "segment" && std::count(keys.begin(), keys.end(), key.str()) > 0)
        homes.push_back(heading(section));
    }
    throw LocatedError(key.source(),
                       fmt::format("unknown key {} in {}. {}", quoted_text(key.str()), heading(table_->name),
                                   homes.empty() ? suggest(key.str(), known)
                                                 : fmt::format("It belongs in {}", fmt::join(homes, " or "))));
  }
}

void Section::read_file(const TextFile& file, const TomlSchema& schema,
                        const std::function<void(const Section&)>& read) {
  require_shallow_keys(file);
  try {
    const toml::table top = toml::parse(in_ascii(file.text), std::string_view(file.name));
    read(Section(std::make_shared<const Table>(Table{top, schema, ""})));
  } catch (const toml::parse_error& error) {
    const std::vector<std::string_view> lines = split(file.text, "\n");
    const std::size_t index = error.source().begin.line - 1;
    const std::string_view line = index < lines.size() ? lines[index] : "";
    const std::string hint = toml_hint(line);
    throw LocatedError(error.source(), fmt::format("{} is not valid TOML: {}", quoted_text(line),
                                                   hint.empty() ? error.description() : hint));
  } catch (const LocatedError&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.name, error.what()));
  }
}

bool Section::has(std::string_view key) const { return table_->table.contains(key); }
bool Section::is_text(std::string_view key) const { return has(key) && table_->at(key).is_string(); }

Section Section::section(std::string_view key) const {
  const std::vector<std::string_view>& keys = table_->schema.at(key);
  if (!has(key)) throw InputError(fmt::format("[{}] is missing: it holds {}", key, fmt::join(keys, ", ")));
  if (!table_->at(key).is_table())
    throw table_->mistyped(key, fmt::format("a section [{}] with {}", key, fmt::join(keys, ", ")));
  return table_->child(*table_->at(key).as_table(), key);
}

std::vector<Section> Section::sections(std::string_view key) const {
  if (!table_->at(key).is_array_of_tables()) throw table_->mistyped(key, "sections " + heading(key));
  std::vector<Section> found;
  for (const toml::node& item : *table_->at(key).as_array()) found.push_back(table_->child(*item.as_table(), key));
  return found;
}

std::string Section::text(std::string_view key) const {
  if (!table_->at(key).is_string()) throw table_->mistyped(key, "text in quotes");
  return from_ascii(table_->at(key).as_string()->get());
}

bool Section::flag(std::string_view key) const {
  if (has(key) && !table_->at(key).is_boolean()) throw table_->mistyped(key, "true or false");
  return has(key) && table_->at(key).as_boolean()->get();
}

double Section::number(std::string_view key) const {
  return table_->number_in(table_->at(key), key, "a finite number");
}

Range Section::range(std::string_view key) const {
  constexpr std::string_view allowed = "one finite number or [least, most], with decimal points";
  const toml::node& node = table_->at(key);
  const toml::array* const ends = node.as_array();
  if (ends != nullptr && (ends->empty() || ends->size() > 2)) throw table_->mistyped(key, allowed);
  return {table_->number_in(ends != nullptr ? ends->front() : node, key, allowed),
          table_->number_in(ends != nullptr ? ends->back() : node, key, allowed)};
}

std::pair<double, double> Section::pair(std::string_view key) const {
  constexpr std::string_view allowed = "[r, z], two finite numbers";
  const toml::array* const both = table_->at(key).as_array();
  if (both == nullptr || both->size() != 2) throw table_->mistyped(key, allowed);
  return {table_->number_in(both->front(), key, allowed), table_->number_in(both->back(), key, allowed)};
}

void Section::read(std::string_view key, double& value) const { value = has(key) ? number(key) : value; }
void Section::read(std::string_view key, int& value) const { value = has(key) ? to_integer(key, number(key)) : value; }

std::vector<double> Section::numbers(std::string_view key) const {
  constexpr std::string_view allowed = "a list of numbers, such as [2, 3]";
  if (!table_->at(key).is_array()) throw table_->mistyped(key, allowed);
  std::vector<double> values;
  for (const toml::node& item : *table_->at(key).as_array()) values.push_back(table_->number_in(item, key, allowed));
  return values;
}

std::vector<std::string> Section::texts(std::string_view key) const {
  const toml::array* const list = table_->at(key).as_array();
  if (list == nullptr) return {text(key)};
  if (!list->is_homogeneous<std::string>()) throw table_->mistyped(key, "a list of texts in quotes");
  std::vector<std::string> values;
  for (const toml::node& item : *list) values.push_back(from_ascii(item.as_string()->get()));
  return values;
}

void Section::read(std::string_view key, std::vector<int>& values) const {
  for (const double value : has(key) ? numbers(key) : std::vector<double>()) values.push_back(to_integer(key, value));
}

void Section::allow_only(const std::vector<std::string_view>& keys, std::string_view reason) const {
  for (const auto& [key, value] : table_->table) {
    if (std::count(keys.begin(), keys.end(), key.str()) > 0) continue;
    throw LocatedError(key.source(),
                       fmt::format("{} is not allowed {}, which takes {}", key.str(), reason, fmt::join(keys, ", ")));
  }
}

void Section::located(const std::function<void()>& action) const {
  try {
    action();
  } catch (const LocatedError&) {
    throw;
  } catch (const InputError& error) {
    throw LocatedError(table_->table.source(), error.what());
  }
}

}  // namespace microslosh::offline
