#include "microslosh/formats/text/toml_section.hpp"  // a released path
