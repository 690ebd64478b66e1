// Any bytes, through every reader. The only way to fail is InputError, and what is accepted must be sound.

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "microslosh/formats/cases/cases_file.hpp"
#include "microslosh/formats/exchange/motion_file.hpp"
#include "microslosh/formats/header/header_check.hpp"
#include "microslosh/formats/spec/drawn_shape.hpp"
#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/formats/spec/spec_text.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace {

using namespace microslosh::offline;

void insist(bool holds) {
  if (!holds) std::abort();
}

template <class Action>
bool is_accepted(const Action& action) {
  try {
    action();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  TextFile file;
  if (!is_accepted([&] { file = decode_text("fuzz", std::string(data, data + size)); })) return 0;
  // A text may name a profile or measured rows, but only in the current folder.
  const std::string words = folded(file.text);
  if ((words.find("profile") != std::string::npos || words.find("measured") != std::string::npos) &&
      file.text.find_first_of("/\\-") != std::string::npos)
    return 0;
  is_accepted([&] {
    for (const CaseRow& row : read_cases(file)) {
      const Case& problem = row.request.problem;
      insist(std::isfinite(problem.contact_angle_deg) && std::isfinite(problem.bond) && std::isfinite(problem.fill));
    }
  });
  is_accepted([&] { insist(read_motion(file).samples.back().liquid_mass_kg >= 0); });
  is_accepted([&] {
    for (const double value : parse_values("list", file.text)) insist(std::isfinite(value));
  });
  const auto insist_on_tank = [](const TankShape& shape) {
    insist(shape.wall->full_fill() > 0 && std::isfinite(shape.wall->full_fill()));
  };
  is_accepted([&] { insist_on_tank(read_profile(TextLines(file.name, file.text, csv_limits), {})); });
  is_accepted([&] { insist_on_tank(read_dxf_profile(file, {})); });
  std::string written;
  if (is_accepted([&] { written = spec_text(parse_spec(file)); }))
    insist(spec_text(parse_spec({"again", written})) == written);
  if (const auto bytes = read_header(file.text))
    insist(microslosh::TableView(bytes->data(), bytes->size()).status() == microslosh::Status::ok);
  return 0;
}
