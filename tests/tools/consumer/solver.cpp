#include <cmath>
#include <microslosh/formats/cases_file.hpp>
#include <microslosh/modes/solve.hpp>

int main() {
  namespace offline = microslosh::offline;
  const auto rows = offline::read_cases({"cases", "contact_angle_deg,bond,fill\n0,0,1\n"});
  return std::abs(offline::solve(rows.front().request.problem).modes[0].eigenvalue - 2.629527) < 1e-5 ? 0 : 1;
}
