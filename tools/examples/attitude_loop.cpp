// The attitude loop with a notch at the first slosh frequency: none, from flat-surface theory, or from the table.

#include "attitude_loop.hpp"

#include <stdio.h>

namespace {

bool report(attitude::Schedule schedule, const char* name) {
  const attitude::Flight flight = attitude::fly(schedule);
  printf("%-12s", name);
  for (const attitude::Score& score : flight.scores)
    printf(" %18.3g %15.3g", score.error_arcsec(), 1e3 * score.peak_slosh_m);
  printf("\n");
  return flight.is_flown;
}

}  // namespace

int main() {
  using attitude::Schedule;
  printf("%-12s %18s %15s %18s %15s\n", "notch", "coast RMS arcsec", "peak slosh mm", "burn RMS arcsec",
         "peak slosh mm");
  return report(Schedule::none, "none") && report(Schedule::flat_theory, "flat theory") &&
                 report(Schedule::table, "table")
             ? 0
             : 1;
}
