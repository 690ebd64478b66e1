// Every pair of features in one seeded burn, held to what physics fixes.

#include <bitset>

#include "annulus.hpp"
#include "capsule.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "post_and_rings.hpp"
#include "stage.hpp"
#include "support/checks.hpp"
#include "support/dynamics.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

namespace {

enum Feature : std::size_t {
  draining,
  throttling,
  tilt,
  rings,
  inner_wall,
  dispersed,
  mounted,
  long_steps,
  in_float,
  flown,
  features
};
using Features = std::bitset<features>;

TableView table_with(const Features& has) {
  if (has[rings] && has[inner_wall]) return {&tables::post_and_rings, sizeof tables::post_and_rings};
  if (has[rings]) return {&tables::stage, sizeof tables::stage};
  if (has[inner_wall]) return {&tables::annulus, sizeof tables::annulus};
  return {&tables::capsule, sizeof tables::capsule};
}

template <class Real>
class Crossing {
 public:
  Crossing(const Features& has, offline::Seeded& random)
      : table_(table_with(has)), tank_(tank_of<Real>(table_)), is_flown_(has[flown]) {
    const microslosh_table_header& box = table_.source().header;
    const detail::Scales<Real> scales(tank_);
    const auto within = [&](const microslosh_axis& axis, double from, double to) {
      return static_cast<Real>(std::lerp(axis.least, axis.most, random.between(from, to)));
    };
    masses_[0] = scales.mass(within(box.fill, 0.55, 0.9));
    masses_[1] = has[draining] ? scales.mass(within(box.fill, 0.1, 0.4)) : masses_[0];
    thrusts_[0] = scales.acceleration(within(box.bond, 0.3, 1));
    thrusts_[1] = has[throttling] ? scales.acceleration(within(box.bond, 0.3, 1)) : thrusts_[0];
    side_share_ = has[tilt] ? random.between(0.005, 0.02) : 0;
    steps_a_period_ = has[long_steps] ? random.between(1.4, 1.7) : 40;
    const auto draw = [&](double least, double most) { return static_cast<Real>(random.between(least, most)); };
    if (has[dispersed]) dispersion_.lateral[0] = {draw(0.9, 1.1), draw(0.9, 1.05), draw(0.5, 1.5), draw(-0.005, 0.005)};
    tank_.damping_multiplier = draw(0, 0.3);
    tank_.ring_damping_multiplier = draw(0.1, 0.3);
    if (!has[mounted]) return;
    mounting_.origin_m = {draw(-1, 1), draw(-1, 1), draw(-1, 1)};
    Eigen::Map<Eigen::Matrix<Real, 3, 3, Eigen::RowMajor>>(&mounting_.body_from_tank[0][0]) =
        test_rotation().cast<Real>();
  }

  void run() {
    constexpr double periods = 150;
    auto model = model_at(0);
    auto state = forced_rest(model);
    state.lateral_x[0].position_m += Real{0.004F} * tank_.radius_m;
    step(model, mounting_, motion_for(model), 0, state);
    FlightFor<TableView, Real> flight;
    flight.wave = state;
    double action = action_of(model, state);
    Eigen::Vector2d last_side;
    const double time_step_s = 1 / (model.lateral[0].frequency_hz * steps_a_period_);
    const long steps = std::lround(periods * steps_a_period_);
    for (long i = 1; i <= steps; ++i) {
      model = model_at(static_cast<double>(i) / static_cast<double>(steps));
      const auto loads = step(model, mounting_, motion_for(model), static_cast<Real>(time_step_s), state);
      REQUIRE((is_usable(loads.status) && (loads.limits & ~limit_bit(Status::near_ring)) == 0));
      if (is_flown_) {
        const auto also = fly(model, bulk_model(table_, tank_, model.liquid_mass_kg), mounting_, motion_for(model),
                              static_cast<Real>(time_step_s), flight);
        REQUIRE(also.status != Status::bulk_motion);
        CHECK((vector_of(also.force_n) - vector_of(loads.force_n)).norm() < 2e-4 * vector_of(loads.force_n).norm());
        CHECK(std::abs(also.centre_of_mass_m.z - model.centre_of_mass_m) < 0.005 * tank_.radius_m);
      }

      // A free wave keeps its action, but for what the damping takes at the amplitude that this action gives.
      const auto& mode = model.lateral[0];
      const double omega = mode.angular_frequency_rad_s;
      const double amplitude = std::sqrt(action / (model.liquid_mass_kg * omega));
      const double ratio = mode.damping_ratio + tank_.ring_damping_multiplier * mode.ring_damping_factor *
                                                    std::pow(amplitude / tank_.radius_m, 2.0 / 3);
      action *= std::exp(-2 * ratio * omega * time_step_s);

      // The side force and its torque move no faster than the wave does, but for the table's tolerance at a joint.
      const Eigen::Vector3d force = vector_of(loads.force_n);
      const Eigen::Vector3d torque = vector_of(loads.torque_n_m) - vector_of(mounting_.origin_m).cross(force);
      const double arm = std::abs(mode.height_m) + model.axial_acceleration_m_s2 / (omega * omega);
      const Eigen::Vector2d side(axes().col(0).dot(force), axes().col(1).dot(torque));
      const double swing = model.liquid_mass_kg * std::abs(mode.force_participation) * omega * omega * amplitude;
      const double steady = model.liquid_mass_kg * side_share_ * model.axial_acceleration_m_s2;
      const double most = 1.1 * swing * omega * time_step_s + (0.003 + 0.02 / steps_a_period_) * steady;
      if (i > 1) CHECK((std::abs(side(0) - last_side(0)) < most && std::abs(side(1) - last_side(1)) < most * arm));
      last_side = side;
      if (i % (steps / 10) == 0) check_statics(model);
    }
    CHECK(relative_error(action_of(model, state), action) < 0.04);
  }

 private:
  using AnyModel = ModelFor<TableView, Real>;
  using AnyState = StateFor<TableView, Real>;

  static Eigen::Vector3d vector_of(const Vector3<Real>& v) { return {v.x, v.y, v.z}; }
  [[nodiscard]] Eigen::Matrix3d axes() const {
    return Eigen::Map<const Eigen::Matrix<Real, 3, 3, Eigen::RowMajor>>(&mounting_.body_from_tank[0][0])
        .template cast<double>();
  }

  [[nodiscard]] AnyModel model_at(double share) const {
    const auto part = static_cast<Real>(share);
    return disperse(
        slosh_model(table_, tank_, std::lerp(masses_[0], masses_[1], part), std::lerp(thrusts_[0], thrusts_[1], part)),
        dispersion_);
  }

  [[nodiscard]] Motion<Real> motion_for(const AnyModel& model) const {
    const auto force =
        (axes() * Eigen::Vector3d(side_share_, 0, 1) * model.axial_acceleration_m_s2).template cast<Real>().eval();
    return {{force.x(), force.y(), force.z()}, {0, 0, 0}};
  }

  [[nodiscard]] AnyState forced_rest(const AnyModel& model) const {
    AnyState state;
    for (std::uint32_t n = 0; n < model.lateral_modes; ++n) {
      const auto& mode = model.lateral[n];
      state.lateral_x[n].position_m =
          static_cast<Real>(-mode.force_participation * side_share_ * model.axial_acceleration_m_s2 /
                            std::pow(mode.angular_frequency_rad_s, 2));
    }
    return state;
  }

  /// Twice the first mode's energy over its frequency.
  [[nodiscard]] double action_of(const AnyModel& model, const AnyState& state) const {
    const double omega = model.lateral[0].angular_frequency_rad_s;
    const double from_rest = state.lateral_x[0].position_m - forced_rest(model).lateral_x[0].position_m;
    return model.liquid_mass_kg * (omega * from_rest * from_rest + std::pow(state.lateral_x[0].rate_m_s, 2) / omega);
  }

  /// The masses sum to the liquid's, and at rest its whole weight acts at its centre of mass.
  void check_statics(const AnyModel& model) const {
    double mass = model.fixed.mass_kg;
    for (const auto& mode : model.lateral) mass += mode.mass_kg;
    CHECK(relative_error(mass, model.liquid_mass_kg) < 1e-5);
    AnyState state = forced_rest(model);
    const auto loads = step(model, mounting_, motion_for(model), 0, state);
    const Eigen::Vector3d weight = -model.liquid_mass_kg * vector_of(motion_for(model).specific_force_m_s2);
    const Eigen::Vector3d centre =
        vector_of(mounting_.origin_m) +
        axes() * (vector_of(loads.centre_of_mass_shift_m) + Eigen::Vector3d(0, 0, model.centre_of_mass_m));
    CHECK((vector_of(loads.force_n) - weight).norm() < 1e-5 * weight.norm());
    CHECK((vector_of(loads.torque_n_m) - centre.cross(weight)).norm() < 1e-5 * weight.norm() * (1 + tank_.radius_m));
  }

  TableView table_;
  Tank<Real> tank_;
  bool is_flown_;
  std::array<Real, 2> masses_{};
  std::array<Real, 2> thrusts_{};
  double side_share_;
  double steps_a_period_;
  DispersionFor<TableView, Real> dispersion_;
  Mounting<Real> mounting_;
};

}  // namespace

TEST_CASE(
    "each pair of features, alone and among others, keeps the masses, the statics, the action and the loads whole") {
  offline::Seeded random(31);
  for (std::size_t first = 0; first < features; ++first) {
    for (std::size_t second = 0; second < first; ++second) {
      for (const double share_of_others : {0.0, 0.5}) {
        Features has;
        for (std::size_t k = 0; k < features; ++k)
          has[k] = k == first || k == second || random.share() < share_of_others;
        INFO("features ", has.to_string());
        has[in_float] ? Crossing<float>(has, random).run() : Crossing<double>(has, random).run();
      }
    }
  }
}
