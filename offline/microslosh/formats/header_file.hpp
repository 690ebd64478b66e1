#include "microslosh/formats/header/header_file.hpp"  // a released path
