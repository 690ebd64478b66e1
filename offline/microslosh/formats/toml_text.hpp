#include "microslosh/formats/text/toml_text.hpp"  // a released path
