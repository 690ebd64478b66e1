#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace microslosh::offline {

std::string html_escaped(std::string_view text);

/// The first row is the heading. Cells are text.
std::string html_table(const std::vector<std::vector<std::string>>& rows);

/// gnuplot's SVG as an element of a page. `prefix` keeps its ids apart from those of other figures.
std::string inline_svg(std::string svg, std::string_view prefix);

}  // namespace microslosh::offline
