// microslosh export: the grid against the runtime, and its files read back by other libraries.

#include <matio.h>

#include <array>
#include <memory>
#include <nlohmann/json.hpp>

#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"
#include "support/commands.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

namespace {

const std::string exporting = R"("$M" export "$S/generated/hydrazine.toml" )";

/// The table holds the tank in float, and an export takes it from the spec, so the two agree to about 1e-7.
auto model_at(double acceleration, double mass) {
  return slosh_model(tables::hydrazine, tank_of<double>(tables::hydrazine), mass, acceleration);
}

}  // namespace

TEST_CASE("export: between the nodes of the default grid, a straight line is as good as the file says") {
  const auto grid = nlohmann::json::parse(succeeds({}, exporting + "--format json"));
  const std::vector<double> accelerations = grid["axial_acceleration_m_s2"];
  const std::vector<double> masses = grid["liquid_mass_kg"];
  const double stated = grid["interpolation_error"];
  CHECK(stated < 1e-3);
  CHECK(grid["units"]["frequency_hz"] == "Hz");
  double worst = 0;
  for (std::size_t i = 0; i + 1 < accelerations.size(); ++i) {
    for (std::size_t j = 0; j + 1 < masses.size(); ++j) {
      if (grid["cell_is_smooth"][i][j] != 1) continue;
      const auto node = [&](std::size_t a, std::size_t b) -> double { return grid["frequency_hz"][i + a][j + b][1]; };
      const double line = 0.6 * (0.3 * node(0, 0) + 0.7 * node(0, 1)) + 0.4 * (0.3 * node(1, 0) + 0.7 * node(1, 1));
      const auto model =
          model_at(0.6 * accelerations[i] + 0.4 * accelerations[i + 1], 0.3 * masses[j] + 0.7 * masses[j + 1]);
      worst = std::max(worst, relative_error(line, model.lateral[1].frequency_hz));
      const auto ratio = [&](std::size_t a, std::size_t b) -> double { return grid["damping_ratio"][i + a][j + b][0]; };
      const double damping =
          0.6 * (0.3 * ratio(0, 0) + 0.7 * ratio(0, 1)) + 0.4 * (0.3 * ratio(1, 0) + 0.7 * ratio(1, 1));
      CHECK(relative_error(damping, model.lateral[0].damping_ratio) <= grid["damping_interpolation_error"]);
    }
  }
  CHECK(worst > 0);
  CHECK(worst <= stated);
}

TEST_CASE("export: the MAT-file and the CSV hold the runtime's model, indexed by acceleration, mass and mode") {
  const Scratch scratch;
  const std::string axes = "--acceleration 0,0.1,2 --liquid-mass 40,60 ";
  succeeds(scratch, exporting + axes + "--out model.mat");
  const std::unique_ptr<mat_t, int (*)(mat_t*)> file(Mat_Open((scratch / "model.mat").c_str(), MAT_ACC_RDONLY),
                                                     Mat_Close);
  REQUIRE(file != nullptr);
  const auto read = [&](const char* name, const std::vector<std::size_t>& sizes) {
    const std::unique_ptr<matvar_t, void (*)(matvar_t*)> array(Mat_VarRead(file.get(), name), Mat_VarFree);
    REQUIRE(array != nullptr);
    REQUIRE(std::vector(array->dims, array->dims + array->rank) == sizes);
    const auto* const values = static_cast<const double*>(array->data);
    return std::vector(values, values + array->nbytes / sizeof(double));
  };
  const auto second = model_at(0.1, 60).lateral[1];
  CHECK(relative_error(read("frequency_hz", {3, 2, 2}).at(1 + 3 * (1 + 2 * 1)), second.frequency_hz) < 1e-6);
  const std::unique_ptr<matvar_t, void (*)(matvar_t*)> dimensions(Mat_VarRead(file.get(), "dimensions"), Mat_VarFree);
  CHECK(Mat_VarGetStructFieldByName(dimensions.get(), "frequency_hz", 0)->dims[1] ==
        std::string("axial_acceleration_m_s2, liquid_mass_kg, mode").size());
  CHECK(read("status", {3, 2}) == std::vector<double>{0, 0, 4, 0, 0, 4});
  CHECK(relative_error(-read("A", {8, 8, 3, 2}).at(5 + 8 * (1 + 8 * (1 + 3 * 1))),
                       second.stiffness_n_m / second.mass_kg) < 1e-6);

  const std::vector<CsvRow> rows = csv_rows(succeeds(scratch, exporting + axes + "--format csv"));
  REQUIRE(rows.size() == 12);
  CHECK(relative_error(number(rows.at(7), "height_m"), second.height_m) < 1e-6);
  CHECK(rows.back().at("status") == "bond_high");
}

TEST_CASE("export: one operating point for Basilisk and for 42") {
  const auto model = model_at(0.1, 60);
  const std::string point = " --acceleration 0.1 --liquid-mass 60";
  const auto number_after = [](const std::string& text, const std::string& mark) {
    return std::stod(text.substr(text.find(mark) + mark.size()));
  };
  const Scratch scratch;
  succeeds(scratch, exporting + "--format basilisk --out slosh.py" + point);
  const CsvRow two_tanks =
      csv_rows(succeeds(scratch, R"("$PYTHON" "$S/tests/tools/basilisk_stand_in.py" slosh.py)")).at(0);
  CHECK(relative_error(number(two_tanks, "mass_kg"), 500 + 2 * 60) < 1e-6);
  CHECK(relative_error(number(two_tanks, "moment_kg_m"), 2 * 60 * model.centre_of_mass_m) < 1e-6);
  CHECK(relative_error(number(two_tanks, "first_rad_s"), model.lateral[0].angular_frequency_rad_s) < 1e-6);
  const double slosh_kg = model.lateral[0].mass_kg + model.lateral[1].mass_kg;
  const std::string bodies = succeeds({}, exporting + "--format 42" + point);
  CHECK(relative_error(number_after(bodies, "\nmass ") + slosh_kg, 60) < 1e-6);
  check_mentions(bodies, {"\nREFPT_CM", "\nGAUSS_ELIM", "Step Size of at most",
                          "0.0  0.0  0.0               ! Moments of Inertia"});

  fails({}, exporting + "--format 42 --acceleration 9.81 --liquid-mass 60", 2, {"bond_high"});
  fails({}, R"("$M" export "$S/generated/sphere.toml" --out model.mat)", 2, {"SI"});
}
