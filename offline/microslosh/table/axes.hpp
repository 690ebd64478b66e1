#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace microslosh::offline {

enum Axis : std::size_t { angle_axis, bond_axis, fill_axis };
inline constexpr std::array all_axes{angle_axis, bond_axis, fill_axis};

template <class T>
using PerAxis = std::array<T, 3>;

/// Values along each axis, whose product is a set of points.
using Grid = PerAxis<std::vector<double>>;
using Points = std::vector<PerAxis<double>>;

}  // namespace microslosh::offline
