#pragma once

#include <microslosh/microslosh.hpp>

#include "capsule.hpp"
#include "hydrazine.hpp"
#include "stage.hpp"
#include "wetting.hpp"

// Every call of the runtime on the stock tables, out of line, as a flight program's object file would hold them.

namespace flight {

using Model = microslosh::ModelFor<decltype(microslosh::tables::wetting)>;
using TankModel = microslosh::ModelFor<decltype(microslosh::tables::capsule)>;  // and hydrazine's, and the stage's
using State = microslosh::StateFor<decltype(microslosh::tables::wetting)>;
using Mounting = microslosh::Mounting<float>;
using Motion = microslosh::Motion<float>;
using Point = microslosh::Point<float>;
using Tank = microslosh::Tank<float>;

microslosh::Status check_crc();
microslosh::Status check_crc_part(microslosh::CrcProgress& progress);
microslosh::ResultFor<microslosh::TableView> view_lookup(microslosh::TableView table, const Point& point);
microslosh::ResultFor<decltype(microslosh::tables::capsule)> capsule_lookup(const Point& point);
TankModel capsule_model(const Tank& tank, float liquid_mass_kg, float g);
TankModel hydrazine_model(const Tank& tank, float liquid_mass_kg, float g);
TankModel stage_model(const Tank& tank, float liquid_mass_kg, float g);
TankModel at_wave_height(const TankModel& model, float wave_height_m);
TankModel disperse(const TankModel& model, const microslosh::Dispersion<float, 2, 0>& dispersion);
microslosh::Loads<float, 2, 0> tank_step(const TankModel& model, const Motion& motion,
                                         microslosh::State<float, 2, 0>& state);
microslosh::Settling<float> settling_of(const Tank& tank, float liquid_mass_kg);
microslosh::Status cap_wave(const Model& model, State& state);
microslosh::Status carry_through_roll(float roll_rad, State& state);
microslosh::ResultFor<decltype(microslosh::tables::wetting)> lookup(const Point& point);
microslosh::Value<float> first_eigenvalue(const Point& point);
Model slosh_model(const Tank& tank, float liquid_mass_kg, float g);
microslosh::Value<float> first_frequency_hz(const Tank& tank, float liquid_mass_kg, float g);
microslosh::Loads<float, 3, 1> step(const Model& model, const Mounting& mounting, const Motion& motion,
                                    float time_step_s, State& state);
microslosh::SplitLoads<float> split_loads(const Model& model, const Mounting& mounting, const State& state);
microslosh::ModalAccelerations<float, 3, 1> modal_accelerations(const Model& model, const Mounting& mounting,
                                                                const Motion& motion, const State& state);

using Flight = microslosh::FlightFor<decltype(microslosh::tables::stage)>;
microslosh::FlightLoads<float> fly(const Tank& tank, float liquid_mass_kg, const Mounting& mounting,
                                   const Motion& motion, float time_step_s, Flight& state);
microslosh::SplitLoads<float> split_flight(const Mounting& mounting, const Motion& motion, const Flight& state);
microslosh::Status start_balanced(const Tank& tank, float liquid_mass_kg, const Mounting& mounting,
                                  const Motion& motion, Flight& state);

}  // namespace flight
