// The choice of a dot unit's accumulator. Each kind is one file, and an entry of the list in
// accumulators.cpp.
#pragma once

#include "gen/dot/products.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// One kind of accumulator, with its own parameters.
class AccumulatorKind {
public:
    struct Traits {
        const char* name;    ///< As --accumulator takes it.
        const char* summary; ///< For the help, after its name.
        const char* advice;  ///< For a user whose sums overflow it.
        TermForm form;
        bool rounds_each_sum; ///< To Product::rounded_sum.
    };

    virtual ~AccumulatorKind() = default;

    [[nodiscard]] virtual Traits traits() const = 0;
    virtual void bind(FlagBinder& /*flags*/) {}
    /// For vectors of `terms` terms. It adds its parameters, given or derived, to `settings`.
    [[nodiscard]] virtual std::shared_ptr<const Accumulator>
    make(std::shared_ptr<const Product> product, int terms, Settings& settings) const = 0;
};

/// --accumulator, and the parameters of every kind. Those of the kinds not chosen are refused.
class AccumulatorChoice {
public:
    AccumulatorChoice();

    void bind(FlagBinder& flags);
    [[nodiscard]] const AccumulatorKind& chosen() const { return *chosen_; }

private:
    std::vector<std::unique_ptr<AccumulatorKind>> kinds_;
    const AccumulatorKind* chosen_;
};

} // namespace flmagen
