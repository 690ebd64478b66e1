#include "microslosh/formats/text/data_table.hpp"  // a released path
