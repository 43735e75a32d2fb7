// Between real numbers and words, correctly rounded.
#pragma once

#include "flma/floating.hpp"
#include "flma/real.hpp"

namespace flma {

Integer float_word(Layout layout, const Real& value);
Real float_value(Layout layout, const Integer& word);

/// The word that is nearest in the log domain.
Integer log_word(Layout layout, const Real& value);
Integer log_word(Layout layout, double value);
/// At working_precision(F), and at no less than that of a double's.
Real log_value(Layout layout, const Integer& word);
double log_to_double(Layout layout, const Integer& word);

} // namespace flma
