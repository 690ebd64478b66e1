#include "microslosh/formats/header/piece_text.hpp"  // a released path
