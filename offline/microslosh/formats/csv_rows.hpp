#include "microslosh/formats/text/csv_rows.hpp"  // a released path
