#pragma once

#include <optional>
#include <vector>

#include "microslosh/table/pieces/shaped_domain.hpp"

namespace microslosh::offline {

/// Runs the solver for one piece, and scales what it gives to the channels of the runtime's piece_layout.hpp.
class PieceSampler {
 public:
  /// Keeps references to all three.
  PieceSampler(const ShapedDomain& domain, const Piece& piece, const GenerateOptions& options);

  /// The block `offsets`.
  [[nodiscard]] const std::vector<float>& offsets() const { return offsets_; }

  /// It refers to this sampler.
  [[nodiscard]] Region region() const;

  struct Solved {
    Sample truth;
    std::optional<FitSample> channels;  ///< if the contact line is on this piece's segment
  };

  /// Nothing if the liquid is not settled.
  [[nodiscard]] std::optional<Solved> solve(const Point<double>& point) const;

 private:
  [[nodiscard]] FitSample encode(const Sample& sample) const;

  const ShapedDomain* domain_;
  const Piece* piece_;
  const GenerateOptions* options_;
  std::vector<float> offsets_;
};

}  // namespace microslosh::offline
