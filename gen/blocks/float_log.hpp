// The circuit for log of a float, bit-exact with flma::FloatLog.
#pragma once

#include "flma/float_log.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

Word float_log(Builder& b, Choices& choices, const flma::FloatLogTables& tables, const Word& x);

} // namespace flmagen
