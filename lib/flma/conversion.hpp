// Correctly rounded conversions between real numbers and words.
#pragma once

#include "flma/floating.hpp"
#include "flma/real.hpp"

namespace flma {

Integer float_word(Layout layout, const Real& value);
Real float_value(Layout layout, const Integer& word);

/// The word that is nearest in the log domain.
Integer log_word(Layout layout, const Real& value);
Integer log_word(Layout layout, double value);
/// A fast log_word without MPFR, for up to 32 fraction bits. Returns nothing where double precision
/// cannot decide the rounding.
std::optional<std::int64_t> quick_log_word(Layout layout, double value);
/// log_word for a result that was computed from `log_value`s, and whose last bits are therefore
/// inexact. A result within that error of a tie between two words counts as a tie, and is rounded
/// to the even word.
Integer log_word_of_result(Layout layout, const Real& result);
/// The nearest word of another layout, with ties to even.
Integer converted_log_word(Layout from, const Integer& word, Layout to);
/// The value of a log word, at the precision working_precision(max(F, 53)).
Real log_value(Layout layout, const Integer& word);
double log_to_double(Layout layout, const Integer& word);

} // namespace flma
