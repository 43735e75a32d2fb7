// The circuit for exp of a float, bit-exact with flma::FloatExp.
#pragma once

#include "flma/float_exp.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

Word float_exp(Builder& b, Choices& choices, const flma::FloatExpTables& tables, const Word& x);

} // namespace flmagen
