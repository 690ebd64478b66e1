#pragma once

#include <functional>
#include <span>
#include <vector>

#include "microslosh/study/uncertain_tank.hpp"

namespace microslosh::offline {

using ModelValue = std::function<double(const GridModel&)>;

struct Bands {
  std::vector<Range>
      ranges;  ///< of each value, over the nominal case, and those that the tables cover or that lie near a ring
  std::uint32_t limits = 0;  ///< that any case meets
};

/// The least and the most of some values, over the causes that `wanted` names, which must be among the tank's.
///
/// It scans a grid over the causes, halves each edge of that grid that crosses a jump or leaves the table, and then
/// searches around each extreme. Every value is monotone in the factors on frequency and damping, so those need their
/// ends alone.
Bands bands_at(const UncertainTank& tank, const Uncertainty& wanted, const OperatingPoint& at,
               std::span<const ModelValue> values);

}  // namespace microslosh::offline
