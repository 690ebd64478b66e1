#include "microslosh/formats/text/csv_header.hpp"  // a released path
