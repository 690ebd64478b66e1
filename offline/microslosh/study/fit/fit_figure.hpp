#pragma once

#include "microslosh/study/fit/modal_fit.hpp"

namespace microslosh::offline {

/// The record with its fit, what is left, and the spectra of both.
Figure fit_figure(const SloshRecord& record, const Eigen::VectorXd& residual);

}  // namespace microslosh::offline
