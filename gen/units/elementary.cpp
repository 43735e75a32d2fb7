// exp and log, by shift-and-add and by tables.
#include "base/error.hpp"
#include "flma/derive.hpp"
#include "gen/blocks/exp.hpp"
#include "gen/blocks/log.hpp"
#include "gen/blocks/table_function.hpp"
#include "gen/formats/random_words.hpp"
#include "gen/units/elementary_frame.hpp"
#include "gen/units/methods.hpp"

namespace flmagen {
namespace {

using flma::Function;

/// Draws an input at which a random run of shift-and-add steps leaves no residual. A digit changes
/// there.
std::function<Integer(Random&)> digit_boundary(Function function, const flma::ShiftAdd& at) {
    return [function, at, steps = flma::log_steps<Integer>(at)](Random& random) {
        const bool exp = function == Function::exp;
        const int bits = exp ? at.l : at.p;
        const Integer target =
            exp ? random_below(random, steps[0] << int{at.extended}) : random_bits(random, bits);
        Integer reached = 0;
        for (int n = at.extended ? 0 : 1, last = random.between(n, at.I - 1); n <= last; ++n) {
            const Integer next =
                reached + (exp ? steps[n] : Integer((reached + flma::power_of_two(bits)) >> n));
            if (next <= target || n == last) reached = next;
        }
        return Integer(reached >> (bits - at.x_bits));
    };
}

Unit shift_add_unit(Function function, const flma::ShiftAdd& at) {
    const bool exp = function == Function::exp;
    Unit unit = elementary_unit({function, flma::Base::e, at.x_bits, at.y_bits, at.extended},
                                digit_boundary(function, at));
    unit.parameters.insert(unit.parameters.end(), {{"I", at.I}, {"l", at.l}, {"p", at.p}});
    if (at.euler) unit.parameters.emplace_back("r", at.r);
    if (at.euler && !exp) unit.parameters.emplace_back("s", at.s);
    unit.parameters.emplace_back("no-euler", !at.euler);
    if (exp) unit.parameters.emplace_back("extended", at.extended);
    const int working_bits = at.working_bits(function) + (at.extended ? 1 : 0);
    exp ? use_function_model<flma::Exp>(unit, at, working_bits)
        : use_function_model<flma::Log>(unit, at, working_bits);
    unit.logic = [exp, at](Builder& b, Choices& choices, const std::vector<Word>& in) {
        return std::vector<Word>{(exp ? exponential : logarithm)(b, choices, at, in[0])};
    };
    return unit;
}

Unit table_unit(const flma::TableWishes& wishes,
                const std::shared_ptr<const flma::Tables>& tables) {
    const flma::TableShape& at = tables->shape;
    const auto segment_end = [at, segments = tables->stages[0].entries.size()](Random& random) {
        return Integer(random_below(random, segments + 1) << (at.x_bits - at.address));
    };
    Unit unit = elementary_unit({at.function, at.base, at.x_bits, at.y_bits}, segment_end);
    unit.reference.max_ulp = wishes.max_ulp;
    unit.reference.monotonic = flma::wants_monotonic(wishes);
    unit.parameters.emplace_back("method", "table");
    if (at.base == flma::Base::two) unit.parameters.emplace_back("base", "2");
    if (wishes.max_ulp != 1)
        unit.parameters.emplace_back("max-ulp", fmt::format("{}", wishes.max_ulp));
    report_tables(at, "", unit.parameters);
    use_function_model<flma::TableFunction>(unit, *tables, at.working_bits());
    unit.logic = [tables](Builder& b, Choices& choices, const std::vector<Word>& in) {
        return std::vector<Word>{
            resized(table_function(b, choices, *tables, in[0]).held, tables->shape.y_bits)};
    };
    return unit;
}

/// The candidates of --method auto: the derived table unit, others with slightly different table
/// shapes, and the best shift-and-add units.
std::vector<Unit> candidates_for(const flma::TableWishes& wishes) {
    // The most address bits for which a direct table or a linear term is worth trying.
    constexpr int widest_direct = 12;
    const auto derived = flma::derive_tables(wishes);
    std::vector<Unit> candidates;
    const auto offer = [&](const Unit& candidate) {
        if (std::ranges::count(candidates, candidate.parameters, &Unit::parameters) == 0)
            candidates.push_back(candidate);
    };
    offer(table_unit(wishes, derived));
    const flma::TableShape& at = derived->shape;
    const int half = (std::max(at.x_bits, at.y_bits) + 1) / 2;
    std::vector<std::pair<int, int>> shapes = {{at.reductions, at.address + 1},
                                               {at.reductions, at.address - 1}};
    if (at.reductions > 1) shapes.back() = {at.reductions + 1, at.address};
    if (at.direct()) shapes = {{0, half}, {0, half + 1}};
    if (at.reductions == 0 && !at.direct())
        shapes.emplace_back(at.x_bits <= widest_direct ? std::pair(0, at.x_bits)
                                                       : std::pair(1, at.address - 2));
    if (at.reductions == 1 && half < widest_direct - 1) shapes.emplace_back(0, half);
    for (const auto& [reductions, address] : shapes) {
        if (address < 3 || address > at.x_bits - int{reductions > 0}) continue;
        flma::TableWishes other = wishes;
        other.reductions = reductions;
        other.address = address;
        if (const auto tables = flma::derive_tables(other); flma::fulfils(*tables, other))
            offer(table_unit(other, tables));
    }
    if (wishes.base != flma::Base::e || wishes.max_ulp < 1) return candidates;
    // The shift-and-add parameters are derived by counting adder bits, which misjudges narrow
    // units. For those, also try few steps with a wider multiplier.
    std::vector<std::optional<int>> steps = {std::nullopt};
    if (at.reductions == 0) steps.insert(steps.end(), {half + 1, half + 2});
    for (const std::optional<int> count : steps) {
        const flma::ShiftAdd paper =
            flma::derive(at.function, {.x_bits = at.x_bits,
                                       .y_bits = at.y_bits,
                                       .I = count,
                                       .r = count ? std::optional(1) : std::nullopt});
        if (flma::is_accurate(at.function, paper)) offer(shift_add_unit(at.function, paper));
    }
    return candidates;
}

struct FunctionParameters {
    Function function;
    WidthParameters widths{};
    MethodParameters method{};
    std::optional<double> max_ulp{};
    flma::Wishes steps{};
    bool no_euler = false;
    flma::TableWishes tables{};

    void bind(FlagBinder& flags) {
        widths.bind(flags);
        method.bind(flags);
        flags.refuse_when(
            [this] {
                return method.method() == Method::shift_add ? "without --method table or auto" : "";
            },
            [&] {
                flags.bind(Flag::text("max-ulp", "U",
                                      "The error bound in ulp, with --method table or auto", 1),
                           {0, 1e300, "ulp"}, max_ulp);
            });
        method.bind_only_for(Method::shift_add, flags, [&] { bind_steps(flags); });
        method.bind_only_for(Method::table, flags, [&] { bind_tables(flags, tables, "", ""); });
    }

    void bind_steps(FlagBinder& flags) {
        constexpr int most = flma::max_internal_bits;
        const bool exp = function == Function::exp;
        flags.bind(
            {"I", "Shift-and-add iterations; the steps are n = 1 .. I-1", "derived", 2, most},
            steps.I);
        flags.bind({"l", "Fractional bits of L, the running logarithm of shift-and-add", "p",
                    flma::min_bits, most},
                   steps.l);
        flags.bind({"p", "Fractional bits of E, the running product of shift-and-add", "derived",
                    flma::min_bits, most},
                   steps.p);
        flags.refuse_when([this] { return no_euler ? "with --no-euler" : ""; },
                          [&] {
                              flags.bind({"r", "Low bits of the residual that the Euler step drops",
                                          "derived", 0, most},
                                         steps.r);
                              if (!exp)
                                  flags.bind({"s", "Fractional bits of the Euler step's divisor",
                                              "derived", 0, most},
                                             steps.s);
                          });
        flags.bind(Flag::on_off(
                       "no-euler",
                       "Leave out the Euler step, the linear correction after the last iteration"),
                   no_euler);
        if (exp)
            flags.bind(
                Flag::on_off("extended",
                             "Accept x in [0, 2 ln 2); x gains one integer bit and y gains two"),
                steps.extended);
    }

    [[nodiscard]] Unit make() const {
        Unit unit = method.method() == Method::shift_add ? by_steps() : by_tables();
        if (any_given(steps) || any_given(tables)) unit.reference.advice = derive_advice;
        return unit;
    }

    [[nodiscard]] Unit by_steps() const {
        flma::Wishes wishes = steps;
        wishes.x_bits = widths.x_bits();
        wishes.y_bits = widths.y_bits();
        wishes.euler = !no_euler;
        return shift_add_unit(function, flma::derive(function, wishes));
    }

    [[nodiscard]] Unit by_tables() const {
        flma::TableWishes wishes = tables;
        wishes.function = function;
        wishes.base = method.base;
        wishes.x_bits = widths.x_bits();
        wishes.y_bits = widths.y_bits();
        wishes.max_ulp = max_ulp.value_or(1);
        return method.method() == Method::table ? table_unit(wishes, flma::derive_tables(wishes))
                                                : choice_among(candidates_for(wishes));
    }
};

} // namespace

std::vector<UnitDescription> elementary_units() {
    return {described<FunctionParameters>("exp", "e^x or 2^x, by shift-and-add or by tables",
                                          elementary_ports(Function::exp, flma::Base::e),
                                          Function::exp),
            described<FunctionParameters>("log", "ln x or log2 x, by shift-and-add or by tables",
                                          elementary_ports(Function::log, flma::Base::e),
                                          Function::log)};
}

} // namespace flmagen
