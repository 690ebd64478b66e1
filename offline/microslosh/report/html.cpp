#include "microslosh/report/html.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

namespace microslosh::offline {

std::string html_escaped(std::string_view text) {
  std::string escaped(text);
  boost::replace_all(escaped, "&", "&amp;");
  boost::replace_all(escaped, "<", "&lt;");
  boost::replace_all(escaped, ">", "&gt;");
  boost::replace_all(escaped, "\"", "&quot;");
  boost::replace_all(escaped, "'", "&#39;");
  return escaped;
}

std::string html_table(const std::vector<std::vector<std::string>>& rows) {
  std::string text = "<div class=\"wide\"><table>\n";
  std::string_view tag = "th";
  for (const auto& row : rows) {
    text += "<tr>";
    for (const std::string& cell : row) text += fmt::format("<{0}>{1}</{0}>", tag, html_escaped(cell));
    text += "</tr>\n";
    tag = "td";
  }
  return text + "</table></div>\n";
}

std::string inline_svg(std::string svg, std::string_view prefix) {
  svg.erase(0, svg.find("<svg"));
  for (const char* const start : {" id=\"", " id='", "href='#", "url(#"}) {
    boost::replace_all(svg, start, fmt::format("{}{}", start, prefix));
  }
  return svg;
}

}  // namespace microslosh::offline
