#include "microslosh/modes/spectral/unknowns.hpp"

namespace microslosh::offline {

Unknowns::Unknowns(const SurfaceSpace& surface, int across_degree)
    : across_degree_(across_degree),
      numbers_(Eigen::MatrixXi::Constant(2 * across_degree + 1, surface.nodes(), none)),
      ends_(surface.mesh().rings()) {
  const int degree = surface.degree();
  const int fan_end = surface.mesh().fan_rings() * degree;
  const int axis = surface.nodes() - 1;
  const bool axis_is_free = surface.azimuthal_order() == 0;
  int next = 0;
  const auto number_fibre = [&](int node, Half half) {
    for (int across = 1; across <= across_degree; ++across) numbers_(column(half, across), node) = next++;
  };

  for (int ring = 0; ring < surface.mesh().rings(); ++ring) {
    const int edge = ring * degree;
    const bool in_fan = edge < fan_end;
    for (int node = edge + 1; node < edge + degree; ++node) number_fibre(node, Half::surface);
    ends_[ring].interior[0] = next;
    for (int node = edge + 1; in_fan && node < edge + degree; ++node) number_fibre(node, Half::wall);
    ends_[ring].interior[1] = next;
    for (int node = edge; in_fan && node < edge + degree; ++node) numbers_(0, node) = next++;
    if (ring > 0) number_fibre(edge, Half::surface);
    if (ring > 0 && in_fan) number_fibre(edge, Half::wall);
    if (edge + degree == axis && axis_is_free) number_fibre(axis, Half::surface);
    ends_[ring].ring = next;
  }

  number_fibre(fan_end, Half::wall);
  for (int node = fan_end; node < axis; ++node) numbers_(0, node) = next++;
  if (axis_is_free) numbers_(0, axis) = next++;
  first_load_ = next;
}

}  // namespace microslosh::offline
