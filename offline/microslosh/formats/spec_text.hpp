#include "microslosh/formats/spec/spec_text.hpp"  // a released path
