#include "microslosh/formats/text/text_file.hpp"  // a released path
