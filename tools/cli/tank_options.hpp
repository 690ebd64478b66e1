#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/formats/spec/tank_shape.hpp"

// The flags and arguments that several subcommands share.

namespace microslosh::cli {

/// `options`, and then the flags of a shape.
std::vector<Option> with_shape_options(std::vector<Option> options);
Option column_option();

std::vector<offline::ColumnAlias> aliases_from(const Arguments& arguments);
offline::ShapeRequest shape_request_from(const Arguments& arguments);

/// With no wall if the flags give no shape. It prints what was found in a profile.
offline::TankShape shape_from(const Arguments& arguments);

/// Reads the argument `spec`, and prints what was found in a profile.
offline::SpecFile spec_from(const Arguments& arguments);

/// The design wave of a spec with rings, as the crest at the wall over the radius.
std::vector<Option> with_wave_options(std::vector<Option> options);
std::optional<double> wave_height_from(const Arguments& arguments, const offline::TableSpec& spec);

/// Refuses an output, named by its flag, that is the same file as an input or as an output before it.
void require_distinct_files(const Arguments& arguments, const std::vector<std::string>& outputs,
                            std::vector<std::filesystem::path> inputs);

}  // namespace microslosh::cli
