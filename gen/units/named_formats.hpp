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
    /// Throws InputError if either flag was given. It is for a unit whose ports turn out to have no
    /// float that they could apply to.
    void refuse(const std::string& because) const;
};

/// A float, a log word, or fixed point.
using NamedFormat = std::variant<FloatLayout, flma::Layout, FixedLayout>;

/// Parses the value of a flag that names a format, such as float32, log16 or s4.12.
NamedFormat parse_format(const std::string& flag, const std::string& text,
                         const FloatRules& rules = {});

/// Parses the value of a flag that takes only fixed point.
FixedLayout parse_fixed_format(const std::string& flag, const std::string& text);

/// The bits of a significand, beyond its leading one, that the format can hold.
int precision_of(const NamedFormat& format);

/// The conversion to a format. A log format is taken to be in base e, and gets its default q().
std::shared_ptr<const Conversion> conversion_to(const NamedFormat& format);

/// The format of a float accumulator. It is the result's, if that is a float with at least the
/// exponent and fraction bits of `terms`. Otherwise it is the narrowest float that holds both.
FloatLayout summing_layout(FloatLayout terms, const NamedFormat& result);

inline Flag result_flag(const char* otherwise) {
    return Flag::text("result", "FORMAT",
                      "The result's format: a name such as float32, or fixed point such as s4.12",
                      otherwise);
}

} // namespace flmagen
