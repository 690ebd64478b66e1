#include "microslosh/formats/spec/tank_shape.hpp"  // a released path
