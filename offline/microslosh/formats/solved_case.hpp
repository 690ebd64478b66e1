#include "microslosh/formats/cases/solved_case.hpp"  // a released path
