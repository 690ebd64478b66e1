#include "microslosh/formats/text/words.hpp"  // a released path
