// A unit's random operands: typical ones for energy, and awkward ones for verification.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// The input that turns a sum into a difference.
inline PortSpec subtract_port() { return PortSpec("sub").as_optional(); }

/// Typical real numbers are normally distributed, and plain bits uniform. In a corner case the
/// second operand may lie beside the first. With `addend`, the third is added to the product of
/// those two and may cancel it; the unit must have its model by then.
void use_format_operands(Unit& unit, bool addend = false);

/// --stimulus.
struct StimulusParameters {
    enum class Kind { normal, relu, heavy };
    Kind kind = Kind::normal;

    void bind(FlagBinder& flags);
    /// Replaces the unit's typical operands, and adds the parameter to its own.
    void use(Unit& unit) const;
    /// The same for a dot unit. If its vectors are `scaled`, each one's largest magnitude is that
    /// of the format.
    void use_for_vectors(Unit& unit, bool scaled) const;
};

} // namespace flmagen
