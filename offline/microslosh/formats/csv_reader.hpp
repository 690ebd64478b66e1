#include "microslosh/formats/text/csv_reader.hpp"  // a released path
