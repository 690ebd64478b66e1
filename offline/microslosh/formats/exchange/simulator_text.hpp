#pragma once

#include <string>

#include "microslosh/model.hpp"

// The model at one operating point, in the terms of two open spacecraft simulators.

namespace microslosh::offline {

/// A Python module with one function, which adds the liquid to a spacecraft of Basilisk.
std::string basilisk_text(const std::string& name, const ModelFor<TableView, double>& model);

/// The bodies, the joints and the joints' parameter files, for a spacecraft file of NASA's 42.
std::string forty_two_text(const std::string& name, const ModelFor<TableView, double>& model);

}  // namespace microslosh::offline
