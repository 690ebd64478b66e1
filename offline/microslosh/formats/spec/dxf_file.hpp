#pragma once

#include <optional>
#include <string>
#include <vector>

#include "microslosh/formats/text/text_file.hpp"
#include "microslosh/wall/sketch.hpp"

namespace microslosh::offline {

inline constexpr std::size_t max_dxf_bytes = std::size_t{64} << 20U;

struct DxfSketch {
  std::vector<SketchCurve> curves;
  std::optional<double> unit_m;  ///< from $INSUNITS
};

/// The lines, arcs, ellipses, polylines and splines of an ASCII DXF file, with its blocks put in place. It passes over
/// text, dimensions, hatching, dashed lines, and layers that are off. With a layer it takes that and the centre lines.
/// Throws InputError.
DxfSketch read_dxf(const TextFile& file, const std::optional<std::string>& layer);

}  // namespace microslosh::offline
