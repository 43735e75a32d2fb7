// The shift-and-add logarithm with an Euler step.
#pragma once

#include "flma/shift_add.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

/// Bit-exact with flma::Log.
Word logarithm(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x);

} // namespace flmagen
