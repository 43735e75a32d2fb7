// Checks the parameters of exp and log, and derives those that were left out.
#pragma once

#include "flma/shift_add.hpp"

#include <optional>
#include <string>

namespace flma {

inline constexpr int min_bits = 4;
inline constexpr int max_bits = 256;
inline constexpr int max_internal_bits = 320;

/// What the user chose; see ShiftAdd.
struct Wishes {
    int x_bits = 23;
    int y_bits = 23;
    std::optional<int> I{};
    std::optional<int> l{};
    std::optional<int> p{};
    std::optional<int> r{};
    std::optional<int> s{};
    bool euler = true;
    bool extended = false;
    std::string flag_prefix = "--"; ///< What error messages put before a parameter's name.
};

/// How far the unrounded result can lie from the true one. docs/accuracy.md derives it.
struct ErrorBound {
    double below = 0;
    double above = 0;
};

ErrorBound error_bound(Function function, const ShiftAdd& parameters);

/// Whether the error bound alone proves that the result is within 1 ulp and monotonic.
bool provably_accurate(Function function, const ShiftAdd& parameters);

/// Whether the result is within 1 ulp and monotonic, as shown by the error bound or, up to 24 input
/// bits, by trying every input.
bool is_accurate(Function function, const ShiftAdd& parameters);

/// Throws std::invalid_argument, naming the parameter, unless all are legal.
void validate(Function function, const ShiftAdd& parameters, const std::string& flag_prefix = "--");

/// Fills in the missing parameters with the cheapest values that are within 1 ulp and monotonic, as
/// is_accurate decides. If there are none, the missing parameters take the paper's values.
ShiftAdd derive(Function function, const Wishes& wishes);

} // namespace flma
