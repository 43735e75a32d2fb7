// The parameters that name a float or log format.
#pragma once

#include "flma/format.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// `family` is "log" or "float".
std::vector<ParameterSpec> layout_parameters(const std::string& family);
flma::Layout read_layout(const Parameters& given, const std::string& family, Unit& unit);

struct Converters {
    bool exp = false;
    bool log = false;
};
std::vector<ParameterSpec> format_parameters(Converters converters);
flma::Format read_format(const Parameters& given, Converters converters, Unit& unit);

ParameterSpec terms_parameter();
int read_terms(const Parameters& given, Unit& unit);

/// The real results, for `Unit::truth`.
flma::Real true_sum(const std::vector<flma::Real>& in);
/// Products of pairs, and then an addend if there is one.
flma::Real true_dot(const std::vector<flma::Real>& in);

} // namespace flmagen
