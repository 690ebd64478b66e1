#include "microslosh/formats/cases/cases_reader.hpp"  // a released path
