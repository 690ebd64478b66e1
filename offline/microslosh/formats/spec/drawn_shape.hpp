#pragma once

#include <filesystem>

#include "microslosh/formats/spec/tank_shape.hpp"
#include "microslosh/formats/text/text_file.hpp"

namespace microslosh::offline {

/// A drawing of any kind, which its name's ending tells, or else its start. Throws InputError.
TankShape read_drawing(const std::filesystem::path& path, const ProfileOptions& options);
TankShape read_dxf_profile(const TextFile& file, const ProfileOptions& options);

/// The shape that was found in the points of a file. The remarks and the warnings start with the file's name.
TankShape recovered_shape(const std::string& name, const std::vector<Meridian>& points, const RecoveredWall& found);

/// Of the points' values, so that it does not change with how the file was saved.
std::uint32_t checksum_of(const std::vector<Meridian>& points);

/// The [[shape.segment]] sections that give a chain again.
std::string segments_text(const std::vector<Segment>& chain);

}  // namespace microslosh::offline
