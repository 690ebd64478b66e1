#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/formats/text/text_file.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/spec.hpp"

namespace microslosh::offline {

/// The keys of each section; "" is the top of the file.
using TomlSchema = std::map<std::string_view, std::vector<std::string_view>>;

/// A TOML table whose keys are all in a schema. Each getter throws InputError, with the file and the line.
class Section {
 public:
  /// Parses a file, and calls `read` on its top. The file's name is put before any InputError that lacks it.
  static void read_file(const TextFile& file, const TomlSchema& schema,
                        const std::function<void(const Section&)>& read);

  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] bool is_text(std::string_view key) const;
  [[nodiscard]] Section section(std::string_view key) const;
  [[nodiscard]] std::vector<Section> sections(std::string_view key) const;  ///< of an array of tables
  [[nodiscard]] std::string text(std::string_view key) const;
  [[nodiscard]] bool flag(std::string_view key) const;  ///< false if it is not there
  [[nodiscard]] double number(std::string_view key) const;
  [[nodiscard]] Range range(std::string_view key) const;
  [[nodiscard]] std::pair<double, double> pair(std::string_view key) const;  ///< [r, z]

  [[nodiscard]] std::vector<double> numbers(std::string_view key) const;
  [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;  ///< one, or a list

  // These leave `value` as it is if the key is not there.
  void read(std::string_view key, double& value) const;
  void read(std::string_view key, int& value) const;
  void read(std::string_view key, std::vector<int>& values) const;

  /// Refuses any key that is there but not among `keys`.
  void allow_only(const std::vector<std::string_view>& keys, std::string_view reason) const;

  /// Runs `action`, and puts this section's line before an InputError of it.
  void located(const std::function<void()>& action) const;

 private:
  struct Table;
  explicit Section(std::shared_ptr<const Table> table);

  std::shared_ptr<const Table> table_;
};

}  // namespace microslosh::offline
