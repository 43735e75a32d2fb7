// Flags, the errors that flows throw and the means to word them, for the command line, which sees
// no further down than flows.
#pragma once

#include "base/error.hpp"
#include "base/flags.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
