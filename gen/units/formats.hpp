// The parameters that name a float or log format.
#pragma once

#include "flma/format.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

enum class Family { logarithmic, floating };
/// In the order of flma-dot's choices.
enum class Accumulation { floating, fixed, block };

std::vector<Flag> layout_parameters(Family family);
flma::Layout read_layout(const Parameters& given, Family family, Unit& unit);

struct Converters {
    bool exp = false;
    bool log = false;
};
std::vector<Flag> format_parameters(Converters converters);
flma::Format read_format(const Parameters& given, Converters converters, Unit& unit);

Flag terms_parameter();
int read_terms(const Parameters& given, Unit& unit);

/// The real results, for `Unit::truth`.
flma::Real true_sum(const std::vector<flma::Real>& in);
/// Products of pairs, and then an addend if there is one.
flma::Real true_dot(const std::vector<flma::Real>& in);

} // namespace flmagen
