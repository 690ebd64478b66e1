#include "microslosh/formats/exchange/simulator_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace microslosh::offline {
namespace {

using ViewModel = ModelFor<TableView, double>;

constexpr std::string_view basilisk_module =
    R"py("""The liquid of the tank {name} for Basilisk, from microslosh: {point}.{omitted}"""

import numpy as np
from Basilisk.simulation import linearSpringMassDamper

# For each lateral mode: mass [kg], height along the tank's axis [m], spring [N/m], damper [N s/m].
MODES = [
{modes}]

# A particle has its whole mass in every direction, so each mode's pair counts that mass twice.
# The hub's share makes up for it, and may be negative. Its moments are about the tank's origin.
HUB_MASS_KG = {mass}
HUB_MOMENT_KG_M = {moment}
HUB_LATERAL_INERTIA_KG_M2 = {inertia}


def add_slosh(spacecraft, origin_m=(0, 0, 0), body_from_tank=((1, 0, 0), (0, 1, 0), (0, 0, 1))):
    """Adds the liquid to a spacecraft whose hub is already set, without it. Returns the particles.

    origin_m is the tank's origin in body axes, and the columns of body_from_tank are its axes.
    Do not push the particles into a FuelTank: that drains a particle's mass and keeps its spring.
    """
    origin = np.asarray(origin_m, dtype=float).reshape(3)
    x_axis, y_axis, axis = np.asarray(body_from_tank, dtype=float).T

    def inertia_of(first, second):
        return np.dot(first, second) * np.eye(3) - (np.outer(first, second) + np.outer(second, first)) / 2

    hub = spacecraft.hub
    centre = np.asarray(hub.r_BcB_B, dtype=float).reshape(3)
    mass = hub.mHub + HUB_MASS_KG
    moment = hub.mHub * centre + HUB_MASS_KG * origin + HUB_MOMENT_KG_M * axis
    inertia = (
        np.asarray(hub.IHubPntBc_B, dtype=float)
        + hub.mHub * inertia_of(centre, centre)
        + HUB_MASS_KG * inertia_of(origin, origin)
        + 2 * HUB_MOMENT_KG_M * inertia_of(origin, axis)
        + HUB_LATERAL_INERTIA_KG_M2 * inertia_of(axis, axis)
    )
    if mass > 0:
        inertia -= inertia_of(moment, moment) / mass
    if mass <= 0 or np.linalg.eigvalsh(inertia).min() <= 0:
        raise ValueError("the dry hub is too light to take the liquid's negative share of mass or inertia")
    hub.mHub = mass
    hub.r_BcB_B = (moment / mass).reshape(3, 1).tolist()
    hub.IHubPntBc_B = inertia.tolist()

    # Basilisk holds raw pointers to the particles, so they must live as long as the spacecraft, whose own
    # __setattr__ refuses new names. This module may be reloaded or dropped before then.
    particles = []
    object.__setattr__(spacecraft, "_slosh_particles", getattr(spacecraft, "_slosh_particles", ()) + (particles,))
    for mass_kg, height_m, spring, damper in MODES:
        for direction in (x_axis, y_axis):
            particle = linearSpringMassDamper.LinearSpringMassDamper()
            particle.massInit = mass_kg
            particle.k = spring
            particle.c = damper
            particle.r_PB_B = (origin + height_m * axis).reshape(3, 1).tolist()
            particle.pHat_B = direction.reshape(3, 1).tolist()
            particle.rhoInit = 0.0
            particle.rhoDotInit = 0.0
            # Basilisk's own names repeat once any particle has been destroyed, and two of one name share a state.
            label = f"Slosh_{{id(particle):x}}"
            particle.nameOfRhoState = "rho" + label
            particle.nameOfRhoDotState = "rhoDot" + label
            particle.nameOfMassState = "mass" + label
            spacecraft.addStateEffector(particle)
            particles.append(particle)
    return list(particles)
)py";

// 42 reads the rest of each line into 80 bytes, and skips no blank line.
constexpr std::string_view forty_two_head = R"(The liquid of the tank {name} for 42, from microslosh: {point}.{omitted}
Positions are in the frame of body 0, taken as the tank's: z up its axis, from its origin. If the tank lies elsewhere,
add its origin to each position in the inner body, and turn it by the angles from Bi to Gi.

--- In Inp_Sim.txt, a Step Size of at most {step} s.{reason}

--- Among the Dynamics Flags. Under thrust ORDER_N grows without bound, and the pendulums are wrong with REFPT_JOINT.
GAUSS_ELIM                  ! Solver: GAUSS_ELIM or ORDER_N
REFPT_CM                    ! Mass Props referenced to REFPT_CM or REFPT_JOINT

--- Leave the liquid out of body 0, but for this fixed part, which has no inertia in roll.
mass {mass} kg at z = {height} m, with Ixx = Iyy = {inertia} kg-m^2 about that point
)";

constexpr std::string_view forty_two_body =
    R"(================================ Body {number} ================================
{mass} ! Mass
0.0  0.0  0.0               ! Moments of Inertia: exactly zero, or the mode moves
0.0  0.0  0.0               ! Products of Inertia (xy,xz,yz)
0.0  0.0  0.0               ! Location of mass center, m
0.0  0.0  0.0               ! Constant Embedded Momentum (Nms)
0.0  0.0  0.0               ! Constant Embedded Magnetic Dipole (A-m^2)
IonCruiser.obj              ! Geometry: any that loads; keep its drag and SRP off
NONE                        ! Node File Name
NONE                        ! Flex File Name
)";

constexpr std::string_view forty_two_joint =
    R"(============================== Joint {index} ================================
PASSIVE                     ! Type of joint
0 {number}                         ! Inner, outer body indices
2   123   GIMBAL            ! RotDOF, Seq, GIMBAL or SPHERICAL
0   123                     ! TrnDOF, Seq
FALSE  FALSE  FALSE         ! RotDOF Locked
FALSE  FALSE  FALSE         ! TrnDOF Locked
0.0    0.0    0.0           ! Initial Angles [deg]
0.0    0.0    0.0           ! Initial Rates, deg/sec
0.0    0.0    0.0           ! Initial Displacements [m]
0.0    0.0    0.0           ! Initial Displacement Rates, m/sec
0.0   0.0  0.0  312         ! Bi to Gi Static Angles [deg] & Seq
0.0   0.0  0.0  312         ! Go to Bo Static Angles [deg] & Seq
0.0  0.0  {hinge} ! Position wrt inner body origin, m
0.0  0.0  {length} ! Position wrt outer body origin, m
Slosh_{number}.txt                 ! Parameter File Name
)";

constexpr std::string_view forty_two_parameters = R"(
--- The file Slosh_{number}.txt
<<<<<<<<<<<<<<<<<<<<  42: Passive Joint Parameter File  >>>>>>>>>>>>>>>>>>>>
Lateral slosh mode {number} ! Description
************************************************************************
{spring} {spring} 0.0 ! Rot Spring Coefs, Nm/rad
{damper} {damper} 0.0 ! Rot Damping Coefs, Nms/rad
0.0  0.0  0.0               ! Trn Spring Coefs, N/m
0.0  0.0  0.0               ! Trn Damping Coefs, Ns/m
)";

std::span<const LateralSlosh<double>> modes_of(const ViewModel& model) {
  return {model.lateral.begin(), model.lateral_modes};
}

std::string omitted_of(const ViewModel& model) {
  return model.axial_modes == 0 ? ""
                                : "\nIts axial modes are left out: along the axis all the liquid moves with the tank.";
}

/// Twenty steps a period. Under thrust 42 holds the force in inertial axes over a step h, which undamps a mode by up
/// to omega h / 4, and that is kept to a tenth of the first mode's damping ratio.
double forty_two_step_s(const ViewModel& model) {
  const LateralSlosh<double>& first = model.lateral[0];
  double step = std::min(0.1, 0.05 / modes_of(model).back().frequency_hz);
  if (model.axial_acceleration_m_s2 != 0 && first.damping_ratio > 0)
    step = std::min(step, 0.4 * first.damping_ratio / first.angular_frequency_rad_s);
  const double decade = std::pow(10, std::floor(std::log10(step)));
  return decade * (step >= 5 * decade ? 5 : step >= 2 * decade ? 2 : 1);
}

std::string point_of(const ViewModel& model) {
  return fmt::format("{:g} kg under {:g} m/s^2", model.liquid_mass_kg, model.axial_acceleration_m_s2);
}

}  // namespace

std::string basilisk_text(const std::string& name, const ViewModel& model) {
  double mass = model.fixed.mass_kg;
  double moment = mass * model.fixed.height_m;
  double inertia = model.fixed.inertia_kg_m2 + moment * model.fixed.height_m;
  std::string modes;
  for (const LateralSlosh<double>& mode : modes_of(model)) {
    modes += fmt::format("    ({}, {}, {}, {}),\n", mode.mass_kg, mode.height_m, mode.stiffness_n_m, mode.damper_n_s_m);
    mass -= mode.mass_kg;
    moment -= mode.mass_kg * mode.height_m;
    inertia -= mode.mass_kg * mode.height_m * mode.height_m;
  }
  return fmt::format(basilisk_module, fmt::arg("name", name), fmt::arg("point", point_of(model)),
                     fmt::arg("omitted", omitted_of(model)), fmt::arg("modes", modes), fmt::arg("mass", mass),
                     fmt::arg("moment", moment), fmt::arg("inertia", inertia));
}

std::string forty_two_text(const std::string& name, const ViewModel& model) {
  std::string bodies = fmt::format("\n--- After body 0, with {} more in the Number of Bodies\n", model.lateral_modes);
  std::string joints = "\n--- The joints, in place of an unused joint 0\n";
  std::string files;
  int number = 0;
  for (const LateralSlosh<double>& mode : modes_of(model)) {
    const double length = mode.pendulum_length_m;
    ++number;
    bodies += fmt::format(forty_two_body, fmt::arg("number", number), fmt::arg("mass", mode.mass_kg));
    joints += fmt::format(forty_two_joint, fmt::arg("index", number - 1), fmt::arg("number", number),
                          fmt::arg("hinge", mode.hinge_height_m), fmt::arg("length", length));
    files +=
        fmt::format(forty_two_parameters, fmt::arg("number", number), fmt::arg("spring", mode.hinge_stiffness_n_m_rad),
                    fmt::arg("damper", mode.damper_n_s_m * length * length));
  }
  return fmt::format(
             forty_two_head, fmt::arg("name", name), fmt::arg("point", point_of(model)),
             fmt::arg("omitted", omitted_of(model)), fmt::arg("step", fmt::format("{:g}", forty_two_step_s(model))),
             fmt::arg("reason",
                      model.axial_acceleration_m_s2 != 0
                          ? " Under thrust a longer step acts as negative damping.\nThis one serves any vehicle. "
                            "One that outweighs its liquid may bear tens of times as much: halve yours, and compare "
                            "the decay."
                          : ""),
             fmt::arg("mass", model.fixed.mass_kg), fmt::arg("height", model.fixed.height_m),
             fmt::arg("inertia", model.fixed.inertia_kg_m2)) +
         bodies + joints + files;
}

}  // namespace microslosh::offline
