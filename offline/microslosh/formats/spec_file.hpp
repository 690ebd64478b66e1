#include "microslosh/formats/spec/spec_file.hpp"  // a released path
