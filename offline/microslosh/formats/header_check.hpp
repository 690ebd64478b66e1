#include "microslosh/formats/header/header_check.hpp"  // a released path
