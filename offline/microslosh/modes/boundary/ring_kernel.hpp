#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace microslosh::offline {

/// Four reals that the compiler keeps in one vector, or in two where the processor has no wider ones.
using Quartet [[gnu::vector_size(32)]] = double;

/// The potential at (r, z) of a ring of sources cos(m theta) at (r', z') is Q_{m-1/2}(1 + 2 x) / (2 pi sqrt(r r')),
/// with x = distance^2 / (4 r r') in the meridian plane. This class gives those toroidal functions.
class RingKernel {
 public:
  /// Built once for each order, and shared between threads.
  static const RingKernel& of_order(int order);

  /// Q and x dQ/dx of order m, then of order 0. They are polynomials on each quarter octave, found from x's bits.
  [[gnu::always_inline]] void evaluate(double x, Quartet& values) const {
    const auto bits = std::bit_cast<std::int64_t>(x);
    const std::int64_t index = std::clamp<std::int64_t>((bits >> share_bits) - first_piece, 0, piece_count - 1);
    const double t = static_cast<double>(bits & (share_unit - 1)) * (2.0 / share_unit) - 1;
    const Quartet* const c = pieces_[index].powers;
    const double square = t * t;
    values = ((c[0] + t * c[1]) + square * (c[2] + t * c[3])) +
             (square * square) * ((c[4] + t * c[5]) + square * (c[6] + t * c[7]));
  }

 private:
  static constexpr int terms = 8;        // good to about 1e-12
  static constexpr int share_bits = 50;  // of the mantissa, below the two that choose the quarter
  static constexpr std::int64_t share_unit = std::int64_t{1} << share_bits;
  static constexpr std::int64_t first_piece = std::int64_t{4} * (1023 - 100);  // x = 2^-100
  static constexpr std::int64_t piece_count = std::int64_t{4} * 150;
  struct alignas(32) Piece {
    Quartet powers[terms];
  };

  std::vector<Piece> pieces_;
};

}  // namespace microslosh::offline
