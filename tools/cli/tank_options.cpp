#include "tank_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "console.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::cli {

using namespace offline;

std::vector<Option> with_shape_options(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--bottom-dome", "X", "The height of an ellipsoidal dome over the radius, 0 to 2: 0 is flat, 1 a hemisphere"},
       {"--barrel", "X", "Its length over the radius, 0 to 20. Of these three, what is left out is 0"},
       {"--top-dome", "X", "As the bottom dome"},
       {"--bottom-dome-m", "M", "The same three in metres, with --radius"},
       {"--barrel-m", "M", ""},
       {"--top-dome-m", "M", ""},
       {"--sphere", "", "Two hemispheres and no barrel"},
       {"--torus", "X", "A torus, by its tube's radius over the outermost radius"},
       {"--inner-radius", "X", "A post or a tunnel from end to end, in the unit of the shape's other lengths"},
       {"--ring", "HEIGHT:WIDTH",
        "A ring baffle, likewise, or an evenly spaced set as HEIGHT:WIDTH:COUNT:SPACING. May be repeated", "", true},
       {"--torus-m", "M", "The same three in metres"},
       {"--inner-radius-m", "M", ""},
       {"--ring-m", "HEIGHT:WIDTH", "", "", true},
       {"--shape", "FILE", "TOML with a [shape], as in a spec; or the word sphere"},
       {"--profile", "FILE", "The wall as a DXF drawing, as points r, z, or as a contour file of SLOSH-ML"},
       {"--profile-as", "KIND", "curve or polygon, where the points are too few to tell"},
       {"--profile-unit", "UNIT", "Of a drawing that states none, such as mm; it then gives the radius"},
       {"--profile-layer", "NAME", "The layer of a DXF file that holds the wall"},
       {"--profile-axis", "LINE", "Its axis: along x or y, or a line such as x=120"},
       column_option()});
  return options;
}

Option column_option() {
  return {"--column", "THEIRS=OURS",
          "Read the file's column THEIRS as the input OURS, with a unit if need be: \"ax=acceleration_x [g]\". A minus "
          "before OURS turns its sign. May be repeated",
          "", true};
}

std::vector<ColumnAlias> aliases_from(const Arguments& arguments) {
  std::vector<ColumnAlias> aliases;
  for (const std::string& text : arguments.all("--column")) aliases.push_back(parse_column_alias(text));
  return aliases;
}

ShapeRequest shape_request_from(const Arguments& arguments) {
  ShapeRequest request;
  const std::array<std::string, 3> flags{"--bottom-dome", "--barrel", "--top-dome"};
  for (std::size_t i = 0; i < flags.size(); ++i) {
    request.over_radius.at(i) = arguments.number_if_given(flags.at(i));
    request.in_metres.at(i) = arguments.number_if_given(flags.at(i) + "-m");
  }
  const bool says_sphere = arguments.has("--shape") && folded(arguments.text("--shape")) == "sphere";
  request.is_sphere = arguments.has("--sphere") || says_sphere;
  if (arguments.has("--profile")) arguments.forbid({"--shape"}, "with --profile");
  if (arguments.has("--profile")) request.file = arguments.text("--profile");
  if (arguments.has("--shape") && !says_sphere) request.file = arguments.text("--shape");
  request.torus = arguments.number_if_given("--torus");
  request.torus_m = arguments.number_if_given("--torus-m");
  request.hardware = {arguments.number_if_given("--inner-radius"), arguments.number_if_given("--inner-radius-m")};
  for (const std::string flag : {"--ring", "--ring-m"}) {
    for (const std::string& text : arguments.all(flag))
      std::ranges::copy(parse_rings(flag, text, flag == "--ring-m"), std::back_inserter(request.hardware.rings));
  }
  if (arguments.has("--profile-layer")) request.options.layer = arguments.text("--profile-layer");
  if (arguments.has("--profile-axis"))
    request.options.axis = parse_axis("--profile-axis", arguments.text("--profile-axis"));
  if (!arguments.has("--cases")) {
    if (!request.file)
      arguments.forbid({"--profile-as", "--profile-unit", "--profile-layer", "--profile-axis", "--column"},
                       "without a file to read");
    request.options.aliases = aliases_from(arguments);
  }
  if (arguments.has("--profile-as"))
    request.options.points_as = parse_points_as("--profile-as", arguments.text("--profile-as"));
  if (arguments.has("--profile-unit"))
    request.options.unit_m = parse_length_unit("--profile-unit", arguments.text("--profile-unit"));
  return request;
}

TankShape shape_from(const Arguments& arguments) {
  const ShapeRequest request = shape_request_from(arguments);
  TankShape shape = request.is_given() ? make_shape(request, arguments.number_if_given("--radius")) : TankShape();
  for (const std::string& remark : shape.remarks) print_message(remark);
  print_warnings(shape.warnings);
  return shape;
}

SpecFile spec_from(const Arguments& arguments) {
  SpecFile file = parse_spec_file(read_text_file(arguments.text("spec"), max_spec_bytes));
  for (const std::string& remark : file.remarks) print_message(remark);
  print_warnings(file.spec.warnings);
  file.files.emplace_back(arguments.text("spec"));
  return file;
}

std::vector<Option> with_wave_options(std::vector<Option> options) {
  options.insert(options.end(),
                 {{"--wave-height", "X",
                   "The design wave for the rings' damping: its crest at the wall over the radius (default: none)"},
                  {"--wave-height-m", "M", "The same in metres"}});
  return options;
}

std::optional<double> wave_height_from(const Arguments& arguments, const TableSpec& spec) {
  if (!spec.has_rings()) arguments.forbid({"--wave-height", "--wave-height-m"}, "without a ring");
  return wave_height_over_radius(arguments.number_if_given("--wave-height"),
                                 arguments.number_if_given("--wave-height-m"),
                                 spec.envelope ? std::optional(spec.envelope->tank.radius_m) : std::nullopt);
}

void require_distinct_files(const Arguments& arguments, const std::vector<std::string>& outputs,
                            std::vector<std::filesystem::path> inputs) {
  const auto resolved = [](const std::filesystem::path& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path));
  };
  for (const std::string& output : outputs) {
    if (!arguments.has(output)) continue;
    for (const std::filesystem::path& input : inputs) {
      if (resolved(input) == resolved(arguments.text(output)))
        throw InputError(fmt::format("{} names the same file as {}, which would be lost", output, input.string()));
    }
    inputs.emplace_back(arguments.text(output));
  }
}

}  // namespace microslosh::cli
