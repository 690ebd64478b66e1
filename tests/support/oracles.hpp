#pragma once

#include "microslosh/modes/solution.hpp"
#include "microslosh/table.hpp"
#include "microslosh/table/spec.hpp"

// Values and checks that owe nothing to the code they judge, beyond the meniscus.

namespace microslosh::testing {

/// The closed forms for a flat surface.
offline::Solution flat_solution(double bond, double fill, int modes);

/// The shift of the centre of mass under a unit lateral load, from the 1-D static problem by linear elements.
double static_shift(const offline::Case& problem);

/// Holds a table to its promise at its corners and at seeded random points, each solved on its own.
void check_promise(TableView table, const offline::TableSpec& spec, int points);

}  // namespace microslosh::testing
