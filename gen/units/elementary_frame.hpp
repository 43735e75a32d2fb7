// What all exp and log units share, whatever their method: ports, reference and operands.
#pragma once

#include "flma/table.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// --bits, --xbits and --ybits.
struct WidthParameters {
    std::optional<int> both;
    std::optional<int> x;
    std::optional<int> y;

    void bind(FlagBinder& flags);
    [[nodiscard]] int x_bits() const { return x.value_or(both.value_or(default_bits)); }
    [[nodiscard]] int y_bits() const { return y.value_or(both.value_or(default_bits)); }

    static constexpr int default_bits = 23;
};

/// An exp or a log, with its widths in fractional bits.
struct ElementaryFunction {
    flma::Function function;
    flma::Base base;
    int x_bits;
    int y_bits;
    bool extended = false;
};

/// Describes the ports, for the help and the manual.
std::string elementary_ports(flma::Function function, flma::Base base);

/// Makes a unit that still lacks its model, its logic and the method's parameters. `edge` draws an
/// input at or near a boundary of the method, such as the end of a table's segment.
Unit elementary_unit(const ElementaryFunction& wanted, const std::function<Integer(Random&)>& edge);

/// Sets the unit's model to one of the function models of lib/flma, constructed from `setup`.
template <template <class> class Function, class Setup>
void use_function_model(Unit& unit, const Setup& setup, int working_bits) {
    if (working_bits >= 64) {
        unit.model = model_of(unit.operands, unit.results, working_bits, [&]<class T>(const T&) {
            return [function = std::make_shared<const Function<T>>(setup)](
                       const std::vector<T>& x) -> T { return (*function)(x[0]); };
        });
        return;
    }
    // Below 64 bits a row is one machine word, so the model can work on many rows at once.
    unit.model = [function = std::make_shared<const Function<std::int64_t>>(setup),
                  width = unit.results[0].width](const Rows& operands, std::size_t /*terms*/) {
        Rows results(width, operands.size());
        std::ranges::copy(operands.words(), results.words().begin());
        flma::apply_model(*function, results.words());
        return results;
    };
}

} // namespace flmagen
