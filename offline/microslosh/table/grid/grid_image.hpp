#pragma once

#include <functional>

#include "microslosh/table/fit/region_fit.hpp"
#include "microslosh/table/image.hpp"

namespace microslosh::offline {

/// Lays a fit out in format 1. The header lacks its sizes, and `value_at` undoes an axis's coordinate.
TableImage grid_image(const TableSpec& spec, microslosh_table_header header, const RegionFit& fit,
                      const std::function<double(Axis, double)>& value_at);

}  // namespace microslosh::offline
