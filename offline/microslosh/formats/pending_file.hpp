#include "microslosh/formats/text/pending_file.hpp"  // a released path
