#include "microslosh/formats/text/csv_records.hpp"  // a released path
