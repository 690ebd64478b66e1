#include "probe.hpp"

#include <microslosh/microslosh.h>
#include <string.h>

#include "flight_calls.hpp"

namespace probe {
namespace {

class Probe {
 public:
  Probe(void (*emit)(uint32_t), Meter meter) : emit_(emit), meter_(meter) {}

  void check_table() {
    measure("check_crc", [&] { later(flight::check_crc(), 0, 0, 0); });
    microslosh::CrcProgress progress;
    for (int i = 0; i < 12; ++i) {
      measure("check_crc_part", [&] {
        const microslosh::Status status = flight::check_crc_part(progress);
        later(status, static_cast<float>(progress.passes), 0, 0);
      });
    }
  }

  void look_up() {
    const flight::Point point = {draw(-5, 100), draw(-0.5F, 3) * draw(0, 1e3F), draw(0, 3.5F) * draw(0, 3.5F)};
    measure("lookup", [&] {
      const auto result = flight::lookup(point);
      later(result.status, result.lateral[2].eigenvalue, result.fixed.mass, result.inertia);
    });
    measure("first_eigenvalue", [&] {
      const auto first = flight::first_eigenvalue(point);
      later(first.status, first.value, 0, 0);
    });
    measure("view_lookup", [&] {
      const auto result = flight::view_lookup({table().image, table().bytes}, point);
      later(result.status, result.lateral[2].eigenvalue, result.fixed.mass, result.inertia);
    });
    measure("microslosh_lookup", [&] {
      microslosh_lookup(table(), {point.contact_angle_deg, point.bond, point.fill}, &c_result_);
      later(static_cast<microslosh::Status>(c_result_.status), c_result_.axial[0].eigenvalue, c_result_.lateral[0].mass,
            0);
    });
  }

  void fly() {
    const flight::Tank tank(0.3F, 1000, 0.07F, 1e-3F, draw(0, 95));
    const float mass = draw(1, 900);
    const float g = draw(-0.01F, 0.2F);
    const flight::Motion motion({draw(1, 2), draw(1, 2), g}, {0.01F, 0.02F, 0});
    const flight::Mounting mounting;
    flight::Model model = {};
    flight::State state;
    measure("slosh_model", [&] {
      model = flight::slosh_model(tank, mass, g);
      later(model.status, model.lateral[0].stiffness_n_m, model.lateral[1].damping_ratio, model.fixed.mass_kg);
    });
    measure("first_frequency_hz", [&] {
      const auto first = flight::first_frequency_hz(tank, mass, g);
      later(first.status, first.value, 0, 0);
    });
    measure("step", [&] {
      const auto loads = flight::step(model, mounting, motion, 0.1F, state);
      later(loads.status, loads.force_n.x, loads.torque_n_m.x, loads.lateral_y_m[0]);
    });
    measure("split_loads", [&] {
      const auto split = flight::split_loads(model, mounting, state);
      later(split.status, split.mass_matrix[4][4], split.rest[0], 0);
    });
    measure("modal_accelerations", [&] {
      const auto modal = flight::modal_accelerations(model, mounting, motion, state);
      later(modal.status, modal.lateral_x[0], 0, 0);
    });
    measure("cap_wave", [&] { later(flight::cap_wave(model, state), 0, 0, 0); });
    measure("carry_through_roll", [&] {
      const microslosh::Status status = flight::carry_through_roll(0.01F, state);
      later(status, state.lateral_x[0].position_m, 0, 0);
    });
  }

  void fly_capsule() {
    const flight::Tank tank = microslosh::tank_of(microslosh::tables::capsule);
    const float mass = draw(1, 120);
    const float g = draw(-0.05F, 0.8F) * draw(0, 0.8F) * draw(0, 1);
    const flight::Point point = {2, 944 * g, mass / 49};
    measure("capsule_model", [&] {
      const auto model = flight::capsule_model(tank, mass, g);
      later(model.status, model.lateral[1].frequency_hz, model.lateral[0].mass_kg, model.fixed.mass_kg);
    });
    measure("hydrazine_model", [&] {
      const auto model = flight::hydrazine_model(tank, mass, g);
      later(model.status, model.lateral[1].frequency_hz, model.lateral[0].mass_kg, model.fixed.mass_kg);
    });
    measure("settling_of", [&] {
      const auto settling = flight::settling_of(tank, mass);
      later(settling.status, settling.capacity_kg, settling.fill_fraction, 0);
    });
    measure("capsule_lookup", [&] {
      const auto result = flight::capsule_lookup(point);
      later(result.status, result.lateral[1].eigenvalue, result.lateral[0].mass, 0);
    });
    measure("capsule_lookup_from_c", [&] {
      microslosh_lookup({&microslosh::tables::capsule, sizeof microslosh::tables::capsule},
                        {point.contact_angle_deg, point.bond, point.fill}, &c_result_);
      later(static_cast<microslosh::Status>(c_result_.status), c_result_.lateral[1].eigenvalue,
            c_result_.lateral[0].mass, 0);
    });
  }

  void fly_stage() {
    const float mass = draw(500, 30000);
    const float g = draw(1, 45);
    const flight::Motion motion({draw(-1, 1), draw(-1, 1), g}, {0, 0, 0});
    flight::TankModel model = {};
    measure("stage_model", [&] {
      model = flight::stage_model(microslosh::tank_of(microslosh::tables::stage), mass, g);
      later(model.status, model.lateral[0].frequency_hz, model.lateral[0].mass_kg,
            model.lateral[0].crest_per_amplitude);
    });
    const auto measure_step = [&](const char* name) {
      microslosh::State<float, 2, 0> state;
      state.lateral_x[0].position_m = state.lateral_y[1].rate_m_s = 0.05F;
      measure(name, [&] {
        const auto loads = flight::tank_step(model, motion, state);
        later(loads.status, loads.wave_height_m, loads.force_n.z, 0);
      });
    };
    measure_step("step_with_rings");
    measure("at_wave_height", [&] {
      model = flight::at_wave_height(model, 0.1F);
      later(model.status, model.lateral[0].damping_ratio, 0, 0);
    });
    measure_step("step_without_rings");
    microslosh::Dispersion<float, 2, 0> dispersion;
    dispersion.lateral[0].mass = draw(0.8F, 1);
    measure("disperse", [&] {
      const flight::TankModel dispersed = flight::disperse(model, dispersion);
      later(dispersed.status, dispersed.fixed.mass_kg, dispersed.lateral[0].stiffness_n_m, 0);
    });
  }

  /// A first call, and then a short step: as a small wave in a turning tank, in bulk motion, or from one to the other.
  void fly_mission() {
    const flight::Tank tank = microslosh::tank_of(microslosh::tables::stage);
    const float mass = draw(1000, 28000);
    const bool is_gentle = draw(0, 1) < 0.5F;
    const float g = is_gentle ? draw(3, 30) : draw(-10, 10);
    const float size = is_gentle ? 0.02F : 1;
    const flight::Motion motion({size * draw(2, 9), size * draw(2, 9), g}, {0.01F, 0.02F, 0.01F},
                                {0.02F, 0.03F, 0.05F});
    flight::Flight state;
    flight::fly(tank, mass, mounting_, motion, 0.1F, state);
    flight::Flight trial = state;
    flight::fly(tank, mass - 1, mounting_, motion, 0.01F, trial);
    const bool is_pool = trial.regime == microslosh::detail::pool_regime;
    measure(trial.regime != state.regime ? "fly_handing_over"
            : is_pool                    ? "fly_bulk_motion"
                                         : "fly_small_wave",
            [&] {
              const auto loads = flight::fly(tank, mass - 1, mounting_, motion, 0.01F, state);
              later(loads.status, loads.centre_of_mass_m.z, loads.force_n.y, static_cast<float>(loads.parts));
            });
    measure("split_flight", [&] {
      const auto split = flight::split_flight(mounting_, motion, state);
      later(split.status, split.mass_matrix[4][4], 0, 0);
    });
    c_flight_ = microslosh_flight();
    const microslosh_table stage = {&microslosh::tables::stage, sizeof microslosh::tables::stage};
    const microslosh_mounting mounting = MICROSLOSH_MOUNTING_IDENTITY;
    const microslosh_motion c_motion = {{motion.specific_force_m_s2.x, motion.specific_force_m_s2.y, g},
                                        {0.01F, 0.02F, 0.01F}};
    const microslosh_vector3 rate = {0.02F, 0.03F, 0.05F};
    microslosh_flight_loads loads;
    microslosh_fly(stage, &microslosh::tables::stage.header.tank, mass, &mounting, &c_motion, &rate, 0.1F, &c_flight_,
                   &loads);
    measure("fly_from_c", [&] {
      microslosh_fly(stage, &microslosh::tables::stage.header.tank, mass - 1, &mounting, &c_motion, &rate, 0.01F,
                     &c_flight_, &loads);
      later(static_cast<microslosh::Status>(loads.status), loads.centre_of_mass_m.z, 0, 0);
    });
  }

 private:
  static microslosh_table table() { return {&microslosh::tables::wetting, sizeof microslosh::tables::wetting}; }

  /// Integer arithmetic and one product, so the same on every processor. One in 64 is NaN.
  float draw(float least, float most) {
    seed_ = seed_ * 1664525U + 1013904223U;
    const uint32_t not_a_number = 0x7FC00000U;
    const volatile float above = (most - least) / 65536 * static_cast<float>(seed_ >> 16U);
    float value = least + above;
    if ((seed_ >> 10U) % 64U == 0U) memcpy(&value, &not_a_number, sizeof value);
    return value;
  }

  template <class Call>
  void measure(const char* name, Call call) {
    if (meter_ == nullptr) {
      call();
    } else {
      meter_(
          name, [](void* context) { (*static_cast<Call*>(context))(); }, &call);
    }
    say(status_);
    for (const float value : values_) say(value);
  }

  void later(microslosh::Status status, float a, float b, float c) {
    status_ = status;
    values_ = {{a, b, c}};
  }

  void say(microslosh::Status status) const { say(static_cast<float>(static_cast<int32_t>(status))); }
  void say(float value) const {
    uint32_t word = 0;
    memcpy(&word, &value, sizeof word);
    emit_(word);
  }

  void (*emit_)(uint32_t);
  Meter meter_;
  uint32_t seed_ = 1;
  microslosh::Status status_ = microslosh::Status::ok;
  microslosh::Array<float, 3> values_ = {};
  microslosh_result c_result_ = {};
  microslosh_flight c_flight_ = {};
  flight::Mounting mounting_;
};

}  // namespace

void run(void (*emit)(uint32_t), Meter meter) {
  Probe calls(emit, meter);
  calls.check_table();
  for (int i = 0; i < 500; ++i) {
    calls.look_up();
    calls.fly();
    calls.fly_capsule();
    calls.fly_stage();
    calls.fly_mission();
  }
}

}  // namespace probe
