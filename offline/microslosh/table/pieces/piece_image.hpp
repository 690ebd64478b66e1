#pragma once

#include <vector>

#include "microslosh/table/image.hpp"
#include "microslosh/table/pieces/piece_sampler.hpp"

namespace microslosh::offline {

/// Rounds the fits, one for each piece of the domain, to codes, and lays the table out in format 2.
TableImage piece_image(const ShapedDomain& domain, const std::vector<PieceSampler>& samplers,
                       const std::vector<RegionFit>& fits);

}  // namespace microslosh::offline
