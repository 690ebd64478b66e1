#include "microslosh/formats/cases/solution_fields.hpp"  // a released path
