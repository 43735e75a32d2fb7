// Re-exports flags, error types and text helpers from lib/base for the command line, which includes
// no layer below flows.
#pragma once

#include "base/error.hpp"
#include "base/flags.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
