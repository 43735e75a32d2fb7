// Random operands: typical ones for energy, and awkward ones for verification.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

Integer random_bits(Random& random, int width);
Integer random_below(Random& random, const Integer& limit);
/// Long runs of ones and zeros, which make long carries and ties.
Integer random_runs(Random& random, int width);

/// Uniform and run-rich words for each operand.
void use_integer_operands(Unit& unit);

/// For float and log operands: normally distributed reals, the same for every format, and corners
/// rich in specials, extremes and near cancellation. Also refuses invalid log words.
/// With `addend` the third operand is added to the product of the others, and may cancel it.
void use_real_operands(Unit& unit, bool addend = false);

} // namespace flmagen
