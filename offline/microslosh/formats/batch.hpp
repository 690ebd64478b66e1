#include "microslosh/batch/batch.hpp"  // a released path
