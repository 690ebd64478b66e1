// Any bytes, through every reader. The only way to fail is InputError, and what is accepted must be sound.

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "microslosh/formats/cases/cases_file.hpp"
#include "microslosh/formats/exchange/motion_file.hpp"
#include "microslosh/formats/header/header_check.hpp"
#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/formats/spec/spec_text.hpp"
#include "microslosh/formats/spec/tank_shape.hpp"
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
  if (folded(file.text).find("profile") != std::string::npos) return 0;  // which would open any file of this machine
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
  is_accepted([&] {
    const TankShape shape = read_profile(TextLines(file.name, file.text, csv_limits), {});
    insist(shape.wall->full_fill() > 0 && std::isfinite(shape.wall->full_fill()));
  });
  std::string written;
  if (is_accepted([&] { written = spec_text(parse_spec(file)); }))
    insist(spec_text(parse_spec({"again", written})) == written);
  insist(!header_difference(file.text, file.text));
  return 0;
}
