#ifndef MICROSLOSH_VARIATION_HPP
#define MICROSLOSH_VARIATION_HPP

// Models made from a model: one for a design wave, and one that departs from the nominal.

#include "design_wave.hpp"
#include "dispersion.hpp"

#endif
