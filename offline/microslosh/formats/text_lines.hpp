#include "microslosh/formats/text/text_lines.hpp"  // a released path
