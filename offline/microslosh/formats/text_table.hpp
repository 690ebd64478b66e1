#include "microslosh/formats/text/text_table.hpp"  // a released path
