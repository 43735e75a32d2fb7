// The choice of a dot unit's accumulator. Each kind is one file, and an entry of the list in
// accumulators.cpp.
#pragma once

#include "gen/dot/products.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// The products that an accumulator will sum, and how many of them.
struct Summing {
    std::shared_ptr<const RealProduct> product;
    int lanes;
    int terms;               ///< The length of a typical vector.
    FloatLayout rounded_sum; ///< The sum's format, if the accumulator rounds after each term.
};

/// One kind of accumulator, with its own parameters.
class AccumulatorKind {
public:
    struct Traits {
        const char* name;     ///< The value of --accumulator that selects it.
        const char* summary;  ///< Follows its name in the help text.
        const char* advice;   ///< What to tell a user whose sums overflow.
        TermForm form;        ///< The form of product that it prefers with one lane.
        bool rounds_each_sum; ///< If set, it supports only one lane.
    };

    virtual ~AccumulatorKind() = default;

    [[nodiscard]] virtual Traits traits() const = 0;
    virtual void bind(FlagBinder& /*flags*/) {}
    /// Builds the accumulator, and adds its parameters, given or derived, to `settings`.
    [[nodiscard]] virtual std::shared_ptr<const Accumulator> make(const Summing& summing,
                                                                  Settings& settings) const = 0;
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
