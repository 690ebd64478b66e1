#pragma once

#include <filesystem>
#include <optional>

#include "microslosh/formats/spec/tank_shape.hpp"
#include "microslosh/formats/text/toml_section.hpp"

namespace microslosh::offline {

/// Every section and key of a spec.
const TomlSchema& spec_schema();

/// The shape that the top of a spec has, with `folder` that of the file. Throws InputError.
TankShape read_shape(const Section& top, const std::filesystem::path& folder, std::optional<double> radius_m);

/// The shape of a spec, or of a file that holds only a [shape]. Throws InputError.
TankShape read_shape_file(const std::filesystem::path& path, std::optional<double> radius_m);

}  // namespace microslosh::offline
