#pragma once

#include <microslosh/microslosh.hpp>

#include "wetting.hpp"

// Every call of the runtime on the stock table, out of line, as a flight program's object file would hold them.

namespace flight {

using Model = microslosh::ModelFor<decltype(microslosh::tables::wetting)>;
using State = microslosh::StateFor<decltype(microslosh::tables::wetting)>;
using Mounting = microslosh::Mounting<float>;
using Motion = microslosh::Motion<float>;
using Point = microslosh::Point<float>;
using Tank = microslosh::Tank<float>;

microslosh::Status check_crc();
microslosh::ResultFor<decltype(microslosh::tables::wetting)> lookup(const Point& point);
microslosh::Value<float> first_eigenvalue(const Point& point);
Model slosh_model(const Tank& tank, float liquid_mass_kg, float g);
microslosh::Value<float> first_frequency_hz(const Tank& tank, float liquid_mass_kg, float g);
microslosh::Loads<float, 3, 1> step(const Model& model, const Mounting& mounting, const Motion& motion,
                                    float time_step_s, State& state);
microslosh::SplitLoads<float> split_loads(const Model& model, const Mounting& mounting, const State& state);
microslosh::ModalAccelerations<float, 3, 1> modal_accelerations(const Model& model, const Mounting& mounting,
                                                                const Motion& motion, const State& state);

}  // namespace flight
