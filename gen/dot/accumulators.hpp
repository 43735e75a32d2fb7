// The choice of a dot unit's accumulator. Each kind is one file, and an entry of the list in
// accumulators.cpp.
#pragma once

#include "gen/dot/products.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// What an accumulator is made for.
struct Summing {
    std::shared_ptr<const RealProduct> product;
    int lanes;
    int terms;               ///< In a typical vector.
    FloatLayout rounded_sum; ///< For one that rounds each sum.
};

/// One kind of accumulator, with its own parameters.
class AccumulatorKind {
public:
    struct Traits {
        const char* name;    ///< As --accumulator takes it.
        const char* summary; ///< For the help, after its name.
        const char* advice;  ///< For a user whose sums overflow it.
        TermForm
            form; ///< Of the products that it takes with one lane, where it need not be in_lanes.
        bool rounds_each_sum; ///< It then has only one lane.
    };

    virtual ~AccumulatorKind() = default;

    [[nodiscard]] virtual Traits traits() const = 0;
    virtual void bind(FlagBinder& /*flags*/) {}
    /// It adds its parameters, given or derived, to `settings`.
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
