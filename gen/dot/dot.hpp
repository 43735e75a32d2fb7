// Puts a dot unit together from its parts.
#pragma once

#include "gen/dot/accumulators.hpp"

namespace flmagen {

/// The unit's ports, model, reference, operands and kind. It is tuned and measured for vectors of
/// `terms` terms.
Unit dot(const DotParts& parts, int terms);

/// What the dot units of every format take.
struct DotParameters {
    AccumulatorChoice accumulator;
    int terms = 128;

    void bind(FlagBinder& flags);
    /// `settings` are those of the product and the conversion.
    [[nodiscard]] Unit make(const std::shared_ptr<const Product>& product,
                            const std::shared_ptr<const Conversion>& conversion,
                            Settings settings) const;
};

} // namespace flmagen
