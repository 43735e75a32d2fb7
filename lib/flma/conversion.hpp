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
/// The same for up to 32 fraction bits, without MPFR. There is none where a double cannot decide.
std::optional<std::int64_t> quick_log_word(Layout layout, double value);
/// The same for the result of a function of `log_value`s, whose last bits are in error. A result
/// that is within that error of a tie between two words counts as one, and goes to the even word.
Integer log_word_of_result(Layout layout, const Real& result);
/// The nearest word of another layout, with ties to even.
Integer converted_log_word(Layout from, const Integer& word, Layout to);
/// At working_precision(F), and at no less than that of a double's.
Real log_value(Layout layout, const Integer& word);
double log_to_double(Layout layout, const Integer& word);

} // namespace flma
