#include "microslosh/formats/spec/shape_section.hpp"  // a released path
