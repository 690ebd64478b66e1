#include "microslosh/formats/exchange/motion_file.hpp"  // a released path
