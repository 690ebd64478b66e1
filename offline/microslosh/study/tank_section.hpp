#pragma once

#include <vector>

#include "microslosh/modes/vessel.hpp"
#include "microslosh/study/figure.hpp"

namespace microslosh::offline {

/// A section through a tank of radius `scale`, with its liquid if the section has any.
Panel tank_section(const SectionView& section, double scale, const std::string& unit);

std::vector<PlotPoint> plot_points(const std::vector<Meridian>& points);

/// The curve across the whole tank: `left` mirrored, then `right`. It has a gap if they do not reach the axis.
std::vector<PlotPoint> across_tank(const std::vector<Meridian>& left, const std::vector<Meridian>& right);

}  // namespace microslosh::offline
