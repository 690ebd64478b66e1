#include "microslosh/formats/text/units.hpp"  // a released path
