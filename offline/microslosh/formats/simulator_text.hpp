#include "microslosh/formats/exchange/simulator_text.hpp"  // a released path
