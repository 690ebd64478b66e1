#include "microslosh/numerics/errors.hpp"

#include <fmt/format.h>

namespace microslosh::offline {

void require_within(std::string_view field, double value, double least, double most, std::string_view note) {
  if (value >= least && value <= most) return;
  throw InputError(fmt::format("{} = {} is out of range: allowed is {:g} to {:g}{}{}", field, value, least, most,
                               note.empty() ? "" : " ", note));
}

}  // namespace microslosh::offline
