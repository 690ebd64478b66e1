#include "microslosh/formats/cases/cases_file.hpp"  // a released path
