#pragma once

#include "microslosh/numerics/cubic_spline.hpp"
#include "microslosh/table/channels.hpp"
#include "microslosh/table/image.hpp"

namespace microslosh::offline {

using Splines = PerAxis<CubicSpline>;

std::size_t table_bytes(const Domain& domain, const Splines& splines);

/// Solves at the fit points, and stores the least-squares tensor-product spline through them.
TableImage fit_table(const Sampler& sampler, const ChannelEncoder& encoder, const Splines& splines);

}  // namespace microslosh::offline
