#ifndef MICROSLOSH_MICROSLOSH_HPP
#define MICROSLOSH_MICROSLOSH_HPP

// The flight runtime. It needs C++11 and C headers alone, and never allocates, throws or keeps state of its own.

#include "dynamics.hpp"
#include "flight.hpp"
#include "lookup.hpp"
#include "settling.hpp"
#include "slosh_model.hpp"
#include "variation.hpp"

#endif
