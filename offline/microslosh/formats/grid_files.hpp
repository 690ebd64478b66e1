#include "microslosh/formats/exchange/grid_files.hpp"  // a released path
