// Formats as --result and --operand name them.
#pragma once

#include "gen/dot/conversions.hpp"
#include "gen/units/unit.hpp"

#include <variant>

namespace flmagen {

NamedValues<FloatLayout> float_names();
NamedValues<flma::Layout> log_names();

/// --subnormals and --saturate, which apply to every float at a unit's ports.
struct FloatRules {
    bool subnormals = false;
    bool saturate = false;

    void bind(FlagBinder& flags);
    [[nodiscard]] FloatLayout applied_to(FloatLayout layout) const;
    void report(Settings& settings) const;
    /// For a unit that turns out to have no such float.
    void refuse(const std::string& because) const;
};

/// A float, a log word, or fixed point.
using NamedFormat = std::variant<FloatLayout, flma::Layout, FixedLayout>;

/// The value of a flag that names a format, such as float32, log16 or s4.12.
NamedFormat parse_format(const std::string& flag, const std::string& text,
                         const FloatRules& rules = {});

/// The same for a flag that takes only fixed point.
FixedLayout parse_fixed_format(const std::string& flag, const std::string& text);

/// The bits of a significand, beyond its leading one, that the format can hold.
int precision_of(const NamedFormat& format);

/// A log word is in base e here, and gets the q() that its format has by default.
std::shared_ptr<const Conversion> conversion_to(const NamedFormat& format);

/// The float in which sums are rounded: the result's, if that has all that `terms` has, and else
/// the narrowest that holds both.
FloatLayout summing_layout(FloatLayout terms, const NamedFormat& result);

inline Flag result_flag(const char* otherwise) {
    return Flag::text("result", "FORMAT",
                      "The result's format: a name such as float32, or fixed point such as s4.12",
                      otherwise);
}

} // namespace flmagen
