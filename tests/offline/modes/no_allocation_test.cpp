// Built, with the kernels that it calls, under EIGEN_RUNTIME_NO_MALLOC and with assertions on.

#include <sys/wait.h>
#include <unistd.h>

#include <numeric>
#include <vector>

#include "microslosh/modes/bessel/bessel_model.hpp"
#include "microslosh/modes/spectral/element.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_CASE("the guard is live: an allocation ends the process") {
  const pid_t child = fork();
  if (child == 0) {
    close(STDOUT_FILENO);
    close(STDERR_FILENO);
    Eigen::internal::set_is_malloc_allowed(false);
    _exit(Eigen::VectorXd(100).size() == 100 ? 0 : 1);
  }
  int status = 0;
  waitpid(child, &status, 0);
  CHECK(WIFSIGNALED(status));
}

TEST_CASE("the Bessel solve does not allocate") {
  const Meniscus meniscus(60, 0);
  Eigen::internal::set_is_malloc_allowed(false);
  for (const int order : {8, max_bessel_order}) {
    const BesselModel model(meniscus, {60, 0, 1}, order);
    CHECK(relative_error(model.solve(8).modes[0].eigenvalue, 4.954897885) < 1e-5);
    CHECK(model.dirichlet_neumann().rows() == order);
  }
  Eigen::internal::set_is_malloc_allowed(true);
}

TEST_CASE("the element kernel does not allocate") {
  for (const int degree : {4, max_degree}) {
    const ElementBasis basis{basis_table(LinearPair::hats, degree), basis_table(LinearPair::constant_and_ramp, degree)};
    std::vector<Fibre> unit_square;  // r from 1 to 2
    for (const double position : basis.along.position) unit_square.push_back({1 + position, {1, 0}, {0, 1}, {0, 0}});
    const Eigen::Index size = basis.along.value.cols() * basis.across.value.cols();
    std::vector<int> place(size);
    std::iota(place.begin(), place.end(), 0);
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(size, size);
    Eigen::internal::set_is_malloc_allowed(false);
    integrate_element(basis, unit_square, 1, 0, place, matrix);
    Eigen::internal::set_is_malloc_allowed(true);
    CHECK(relative_error(matrix(0, 0), 1.5) < 1e-13);  // the integral of r, for the function 2 - r
  }
}
