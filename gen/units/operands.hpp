// A unit's random operands: typical ones for energy, and corner cases for verification.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// The input that turns a sum into a difference.
inline PortSpec subtract_port() { return PortSpec("sub").as_optional(); }

/// Sets the unit's typical and corner-case operands from its ports' formats. Typical real numbers
/// are normally distributed, and plain bits are uniform. In a corner case the second operand may be
/// close to the first. With `addend`, the third is added to the product of those two and may cancel
/// it; the unit's model must then be set before this call.
void use_format_operands(Unit& unit, bool addend = false);

/// --stimulus.
struct StimulusParameters {
    enum class Kind { normal, relu, heavy };
    Kind kind = Kind::normal;

    void bind(FlagBinder& flags);
    /// Replaces the unit's typical operands, and records a --stimulus other than the default among
    /// its parameters.
    void use(Unit& unit) const;
    /// Like `use`, for a dot unit. With `scaled`, each vector is scaled so that its largest
    /// magnitude is the format's largest.
    void use_for_vectors(Unit& unit, bool scaled) const;
};

} // namespace flmagen
