// Logs as they are recorded, each against the same flight well recorded.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "microslosh/formats/exchange/motion_file.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("formats");

namespace {

constexpr int log_rows = 41;
constexpr double log_step_s = 0.05;
constexpr std::string_view log_inputs = "axial_acceleration_m_s2,liquid_mass_kg,acceleration_x_m_s2";

double sway(int row) { return 0.2 * std::sin(0.35 * row + 0.1); }
std::string inputs_at(int row) {
  return fmt::format("{:.2f},{:.2f},{:.6f}", 12 + 0.1 * row, 80 - 0.1 * row, sway(row));
}

/// An empty line is left out.
std::string log_of(const std::string& names, const std::function<std::string(int)>& line, int rows = log_rows) {
  std::string text = names + '\n';
  for (int row = 0; row < rows; ++row) text += line(row).empty() ? "" : line(row) + '\n';
  return text;
}

std::string timed_log(const std::string& time_name, const std::function<std::string(int)>& time) {
  return log_of(fmt::format("{},{}", time_name, log_inputs), [&](int row) { return time(row) + ',' + inputs_at(row); });
}

std::string seconds_at(int row) { return fmt::format("{:.2f}", log_step_s * row); }

struct ReadLog {
  explicit ReadLog(const std::string& text, SeriesOptions options = {}, bool flies = false) {
    MotionReader reader(TextLines("log.csv", text, log_limits), std::move(options), flies);
    reader.for_each_sample([&](const MotionSample& sample) { samples.push_back(sample); });
    warnings = fmt::format("{}", fmt::join(reader.warnings(), "\n"));
    notes = fmt::format("{}", fmt::join(reader.notes(), "\n"));
  }

  void check_is_clean(int rows = log_rows, double sway_error = 1e-6) const {
    REQUIRE(std::ssize(samples) == rows);
    for (int row = 0; row < rows; ++row) {
      CHECK(std::abs(samples[row].time_s - samples[0].time_s - log_step_s * row) < 1e-6);
      CHECK(std::abs(samples[row].axial_acceleration_m_s2 - 12 - 0.1 * row) < 1e-6);
      CHECK(std::abs(samples[row].liquid_mass_kg - 80 + 0.1 * row) < 1e-9);
      CHECK(std::abs(samples[row].acceleration_x_m_s2 - sway(row)) < sway_error);
    }
  }

  std::vector<MotionSample> samples;
  std::string warnings;
  std::string notes;
};

void check_log_refused(const std::string& text, std::initializer_list<std::string> parts,
                       const SeriesOptions& options = {}) {
  check_throws<InputError>([&] { ReadLog(text, options).check_is_clean(); }, parts);
}

}  // namespace

TEST_CASE("a log's time may be a date or a clock, across midnight, a new year and a leap second") {
  struct Form {
    std::string before;
    std::string after;
    int last_second = 59;
  };
  for (const Form& form : std::vector<Form>{{"2024-12-31T23:59:{}Z", "2025-01-01T00:00:{}Z"},
                                            {"2016-12-31 23:59:{}", "2017-01-01 00:00:{}", 60},
                                            {"2025-03-30T01:59:{}+01:00", "2025-03-30T03:00:{}+0200"},
                                            {"2024-366T23:59:{}", "2025-001T00:00:{}"},
                                            {"28 Feb 2025 23:59:{}", "01 Mar 2025 00:00:{}"},
                                            {"3/4/2025 11:59:{} PM", "3/5/2025 12:00:{} AM"},
                                            {"23:59:{}", "0:00:{}"},
                                            {"59:{}", "00:{}"}}) {
    CAPTURE(form.before);
    const ReadLog log(timed_log("Time (UTC)", [&](int row) {
      return fmt::format(
          fmt::runtime(row < 20 ? form.before : form.after),
          fmt::format("{:05.2f}", row < 20 ? form.last_second + log_step_s * row : log_step_s * (row - 20)));
    }));
    log.check_is_clean();
    CHECK((log.samples[0].time_s == 0 && log.warnings.empty()));
  }
  const std::string days =
      fmt::format("Date,time,{}\n2025-03-04,10:00:00,1,1,0\n2025-03-06,10:00:01,1,1,0\n", log_inputs);
  CHECK(ReadLog(days).samples.back().time_s == 172801);
  check_log_refused(timed_log("time", seconds_at), {"log.csv:2", "no unit"});
  check_log_refused(timed_log("time", [](int row) { return fmt::format("10:{:02}", row); }), {"log.csv:2", "no time"});
  check_log_refused(timed_log("time", [](int row) { return fmt::format("0{}/03/2025 10:00:{:02}", 1 + row / 9, row); }),
                    {"log.csv:11", "either way round"});
}

TEST_CASE("a log may count days, in a report whose dates have spaces, or count on a clock that wraps") {
  const std::string report =
      log_of("Date Days axial_acceleration_km_s2 liquid_mass_kg acceleration_x_m_s2", [](int row) {
        return fmt::format("04 Mar 2025 10:59:59.500   {:.14f} {} {:.2f} {}", 21545 + log_step_s * row / 86400.0L,
                           0.012 + 1e-4 * row, 80 - 0.1 * row, sway(row));
      });
  ReadLog(report, {{{"Days", "time [d]"}}}).check_is_clean();
  ReadLog(timed_log("time [days],time [s]", [](int row) { return "0," + seconds_at(row); })).check_is_clean();
  const ReadLog wrapped(timed_log("time_us", [](int row) { return std::to_string(4'294'000'000U + 50'000U * row); }));
  wrapped.check_is_clean();
  check_mentions(wrapped.warnings, {"log.csv:22", "wraps after 4294.967296 s"});
  check_log_refused(timed_log("time_s", [](int row) { return seconds_at(row % 30); }), {"log.csv:32", "reset"});
}

TEST_CASE("rounded stamps, sensors in turn and a dropout are named, and can be mended") {
  const std::string rounded =
      timed_log("time_s", [](int row) { return fmt::format("{:.1f}", (row - row % 4) * log_step_s); });
  check_mentions(ReadLog(rounded).warnings, {"log.csv:3", "rounded", "--interval"});
  ReadLog(rounded, {.interval_s = log_step_s}).check_is_clean();

  for (const double lag_s : {0.0, 0.001, 0.025}) {
    const std::string two = log_of(fmt::format("time_s,{},imu", log_inputs), [&](int row) {
      return fmt::format("{},{},0\n{},12,80,{},1", seconds_at(row), inputs_at(row), log_step_s * row + lag_s + 1e-12,
                         sway(row) + 0.08);
    });
    check_mentions(ReadLog(two).warnings, {"--where \"imu=0\""});
    const ReadLog one(two, {.selections = {"IMU=0.0"}});
    one.check_is_clean();
    CHECK(one.warnings.empty());
    check_log_refused(two, {"no row that --where picks"}, {.selections = {"imu=2"}});
    check_log_refused(two, {"--where \"sensor=0\""}, {.selections = {"sensor=0"}});
  }
  check_mentions(ReadLog(timed_log("time_s", [](int row) { return seconds_at(row < 15 ? row : row + 28); })).warnings,
                 {"log.csv:17", "dropout", "1.45 s"});
}

TEST_CASE("a motion that a person wrote gets no warning, whatever its jumps and intervals, nor does a longer step") {
  Seeded random(36);
  for (int motion = 0; motion < 300; ++motion) {
    std::string text = fmt::format("time_s,{}", log_inputs);
    double time_s = 0;
    double mass_kg = 900;
    double thrust = 1;
    const int phases = 2 + motion % 12;
    for (int phase = 0; phase < phases; ++phase) {
      const double side = phase % 2 == 0 ? 0 : std::round(random.between(-9, 9)) / 100;
      if (random.share() < 0.7) text += fmt::format("\n{:g},{:g},{:g},{:g}", time_s, thrust, mass_kg, side);
      time_s += std::array{0.1, 1.0, 2.0, 5.0, 10.0, 60.0, 300.0}.at(static_cast<std::size_t>(7 * random.share()));
      if (random.share() < 0.4) thrust = std::round(random.between(0, 20)) / 2;
      text += fmt::format("\n{:g},{:g},{:g},{:g}", time_s, thrust, mass_kg -= thrust, side);
    }
    CHECK_MESSAGE(ReadLog(text).warnings.empty(), text);
  }
  CHECK(ReadLog(timed_log("time_s", [](int row) {
          return seconds_at(row < 35 ? row : 35 + 10 * (row - 35));
        })).warnings.empty());
}

TEST_CASE("each channel is linear between its own samples") {
  const std::string names = fmt::format("time_s,{}", log_inputs);
  const ReadLog slow(log_of(names, [](int row) {
    return fmt::format("{},{:.2f},{},{}", seconds_at(row), 12 + 0.1 * row,
                       row % 5 == 0 ? fmt::format("{:.2f}", 80 - 0.1 * row) : "",
                       row % 2 == 0 ? fmt::format("{:.6f}", sway(row)) : "NaN");
  }));
  slow.check_is_clean(log_rows, 0.013);
  check_mentions(slow.notes, {"liquid_mass_kg is blank in 32 of 41", "acceleration_x_m_s2 is blank in 20"});
  CHECK(slow.warnings.empty());
  // Two messages of one time are one row, and no jump.
  ReadLog(log_of(names, [](int row) {
    return fmt::format("{0},{1:.2f},,{2}\n{0},,{3:.2f},", seconds_at(row), 12 + 0.1 * row, sway(row), 80 - 0.1 * row);
  })).check_is_clean();

  const auto with_mass_in = [&](const std::function<bool(int)>& has_mass, int rows = log_rows) {
    return log_of(
        names, [&](int row) { return fmt::format("{},12,{},0", row, has_mass(row) ? "80" : ""); }, rows);
  };
  CHECK(ReadLog(with_mass_in([](int row) { return row % 5 == 0 && row > 0; })).samples.size() == log_rows);
  const ReadLog middle(with_mass_in([](int row) { return row >= 10 && row <= 30; }));
  CHECK((middle.samples.front().time_s == 10 && middle.samples.back().time_s == 30));
  check_mentions(middle.warnings, {"before time_s = 10", "log.csv:33", "tail of 10 rows"});
  check_log_refused(with_mass_in([](int row) { return row == 0; }), {"log.csv:3", "fewer than two samples"});
  check_log_refused(with_mass_in([](int row) { return row < 2; }, max_rows_ahead + 3), {"log.csv:4", "looks ahead"});
}

TEST_CASE("wherever a log is cut, what is read is right or is named") {
  for (const char* const form : {"{:.6e}", "{:.6f}"}) {
    const std::string whole = log_of(fmt::format("time_s,{}", log_inputs), [&](int row) {
      return fmt::format("{},{:.2f},{:.2f},", seconds_at(row), 12 + 0.1 * row, 80 - 0.1 * row) +
             fmt::format(fmt::runtime(form), sway(row));
    });
    const std::size_t last_start = whole.rfind('\n', whole.size() - 2) + 1;
    for (std::size_t size = last_start + 1; size + 1 < whole.size(); ++size) {
      for (const std::size_t padding : {0, 100'000}) {
        CAPTURE(whole.substr(last_start, size - last_start));
        const ReadLog log(whole.substr(0, size) + std::string(padding, '\0'));
        log.check_is_clean(log_rows - 1);
        check_mentions(log.warnings, {"log.csv:42", "left out"});
      }
    }
    const ReadLog unended(whole.substr(0, whole.size() - 1));
    unended.check_is_clean();
    CHECK(unended.warnings.empty());
    check_log_refused(whole + std::string(9, '\0') + "3,1,1,1\n", {"log.csv:43", "cut short"});
    check_log_refused(whole + "2.05,16,7\n2.1,16,75,0\n", {"log.csv:43", "cut short"});
  }
}

TEST_CASE("a column may be turned, or given as a constant") {
  const std::string down = log_of("time_s,az,acceleration_x_m_s2", [](int row) { return fmt::format("{},-2,0", row); });
  const std::vector<ColumnAlias> aliases{{"az", "-axial_acceleration [g]"}};
  const MotionSample last = ReadLog(down, {aliases, {"liquid mass [t]=0.5", "acceleration_y_m_s2=-1"}}).samples.back();
  CHECK((last.axial_acceleration_m_s2 == 2 * 9.80665 && last.liquid_mass_kg == 500 && last.acceleration_y_m_s2 == -1));
  check_log_refused(down, {"liquid_mass_kg is missing"}, {aliases});
  check_log_refused(down, {"also given as a constant"}, {aliases, {"liquid_mass_kg=1", "acceleration_x_m_s2=1"}});
  check_log_refused(down, {"no unit"}, {aliases, {"liquid_mass=1"}});
  check_log_refused(down, {"liquid_mass_kg = -1"}, {aliases, {"liquid_mass_kg=-1"}});
}

TEST_CASE("increments and rates give accelerations, but a trajectory's own columns change nothing") {
  const std::string imu = log_of("time_s,delta_v_z_m_s,liquid_mass_kg,delta_v_x [mm/s],gyro", [](int row) {
    return fmt::format("{},{},{:.2f},{},{}", seconds_at(row), (12 + 0.1 * row) * log_step_s, 80 - 0.1 * row,
                       1e3 * sway(row) * log_step_s, std::sin(2 * log_step_s * row));
  });
  for (const bool flies : {false, true}) {
    const ReadLog log(imu, {{{"gyro", "angular_velocity_y [rad/s]"}}}, flies);
    log.check_is_clean();
    for (const MotionSample& sample : log.samples)
      CHECK(std::abs(sample.angular_acceleration_y_rad_s2 - 2 * std::cos(2 * sample.time_s)) < 0.007);
  }
  const std::string names = fmt::format("time_s,{},angular_velocity_y_rad_s,delta_v_y_m_s,delta_v_z_m_s\n", log_inputs);
  const std::string slew = names + "0,1,9,0,0,5,5\n100,1,9,0,0,6,6\n101,1,9,0,0.1,7,7\n200,1,9,0,0.1,8,8\n";
  for (const MotionSample& sample : ReadLog(slew).samples)
    CHECK((sample.angular_acceleration_y_rad_s2 == 0 && sample.acceleration_y_m_s2 == 0 &&
           sample.axial_acceleration_m_s2 == 1));
  std::vector<std::array<double, 3>> found;
  for (const MotionSample& sample : ReadLog(slew, {}, true).samples)
    found.push_back({sample.time_s, sample.angular_acceleration_y_rad_s2, sample.is_reported ? 1.0 : 0.0});
  CHECK(found == std::vector<std::array<double, 3>>{
                     {0, 0, 1}, {100, 0, 1}, {100, 0.1, 0}, {101, 0.1, 1}, {101, 0, 0}, {200, 0, 1}});
  check_log_refused("time_s,delta_v_z_m_s,liquid_mass_kg\n0,1,1\n1,1,1\n1,1,1\n", {"log.csv:4", "over no time"});
}

TEST_CASE("a log may have more lines than a file of cases") {
  ReadLog(timed_log("time_s", seconds_at) + std::string(max_csv_lines, '\n')).check_is_clean();
}
