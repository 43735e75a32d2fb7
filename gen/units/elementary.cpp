// exp and log, by shift-and-add, by tables and by CORDIC.
#include "base/error.hpp"
#include "base/text.hpp"
#include "flma/derive.hpp"
#include "gen/blocks/cordic.hpp"
#include "gen/blocks/exp.hpp"
#include "gen/blocks/log.hpp"
#include "gen/blocks/table_function.hpp"
#include "gen/units/methods.hpp"
#include "gen/units/operands.hpp"

namespace flmagen {
namespace {

using flma::Function;

std::vector<Flag> width_parameters(std::initializer_list<Flag> own) {
    std::vector<Flag> specs = {
        {"bits", "Fractional bits of both x and y", 23, flma::min_bits, flma::max_bits},
        {"xbits", "Fractional bits of x", "--bits", flma::min_bits, flma::max_bits},
        {"ybits", "Fractional bits of y", "--bits", flma::min_bits, flma::max_bits}};
    specs.insert(specs.end(), own);
    return specs;
}

std::pair<int, int> port_widths(const Parameters& given) {
    if (given.has("xbits") && given.has("ybits"))
        given.forbid("bits", "beside both --xbits and --ybits");
    const int bits = given.number("bits");
    return {given.integer("xbits").value_or(bits), given.integer("ybits").value_or(bits)};
}

/// The ports, domain and stimulus that ours and the baseline share.
Unit elementary_unit(Function function, int x_bits, int y_bits, bool extended,
                     const std::function<Integer(Random&)>& edge, flma::Base base = flma::Base::e) {
    const bool exp = function == Function::exp;
    const Integer inputs = flma::TableShape{function, base, x_bits, y_bits, extended}.domain();
    const int x_width = x_bits + (extended ? 1 : 0);
    Unit unit;
    unit.parameters = {{"xbits", x_bits}, {"ybits", y_bits}};
    if (x_bits == y_bits) unit.parameters.insert(unit.parameters.begin(), {"bits", x_bits});
    unit.operands = {PortSpec::fixed("x", x_width, x_bits, !exp)};
    unit.results = {PortSpec::fixed("y", y_bits + (extended ? 2 : 0), y_bits, exp && !extended)};
    const auto boundary = [=](Random& random) {
        return std::clamp<Integer>(edge(random) + random.between(-2, 2), 0, inputs - 1);
    };
    unit.elementary = {function, inputs, boundary, base};
    unit.refusal = [=](std::size_t, const Integer& x) -> std::string {
        if (x < inputs) return "";
        return fmt::format("is outside the domain [0, {}ln 2): it must be below 0x{}",
                           extended ? "2 " : "", inputs.get_str(16));
    };
    unit.typical = [=](Random& random) { return Values{random_below(random, inputs)}; };
    unit.corner = [=](Random& random) {
        return Values{random.one_in(2)
                          ? boundary(random)
                          : std::min<Integer>(random_runs(random, x_width), inputs - 1)};
    };
    return unit;
}

template <template <class> class Model, class Setup>
void use_model(Unit& unit, const Setup& setup, int working_bits) {
    flma::with_integer_for(working_bits, [&]<class T>(const T&) {
        const auto model = std::make_shared<const Model<T>>(setup);
        unit.model = [model](const Values& x) {
            return Values{flma::convert<Integer>((*model)(flma::convert<T>(x[0])))};
        };
        if constexpr (std::is_same_v<T, std::int64_t>)
            unit.fast_model = [model](std::span<std::uint64_t> rows) {
                flma::apply_model(*model, rows);
            };
    });
}

/// The input at which a random run of digits just fits.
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
    Unit unit =
        elementary_unit(function, at.x_bits, at.y_bits, at.extended, digit_boundary(function, at));
    unit.parameters.insert(unit.parameters.end(), {{"I", at.I}, {"l", at.l}, {"p", at.p}});
    if (at.euler) unit.parameters.emplace_back("r", at.r);
    if (at.euler && !exp) unit.parameters.emplace_back("s", at.s);
    unit.parameters.emplace_back("no-euler", !at.euler);
    if (exp) unit.parameters.emplace_back("extended", at.extended);
    const int working_bits = at.working_bits(function) + (at.extended ? 1 : 0);
    exp ? use_model<flma::Exp>(unit, at, working_bits)
        : use_model<flma::Log>(unit, at, working_bits);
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
    Unit unit = elementary_unit(at.function, at.x_bits, at.y_bits, false, segment_end, at.base);
    unit.elementary->max_ulp = wishes.max_ulp;
    unit.elementary->monotonic = flma::wants_monotonic(wishes);
    unit.parameters.emplace_back("method", "table");
    if (at.base == flma::Base::two) unit.parameters.emplace_back("base", "2");
    if (wishes.max_ulp != 1)
        unit.parameters.emplace_back("max-ulp", fmt::format("{}", wishes.max_ulp));
    if (at.base == flma::Base::two)
        unit.function = at.function == Function::exp
                            ? "x in [0, 1) -> y, the fraction of 2^x"
                            : "x, the fraction of v in [1, 2) -> y = log2 v";
    report_tables(at, "", unit);
    use_model<flma::TableFunction>(unit, *tables, at.working_bits());
    unit.logic = [tables](Builder& b, Choices& choices, const std::vector<Word>& in) {
        return std::vector<Word>{
            resized(table_function(b, choices, *tables, in[0]).held, tables->shape.y_bits)};
    };
    return unit;
}

/// The rule's table unit, with its neighbours in shape and the best of shift-and-add as candidates.
Unit automatic_unit(const flma::TableWishes& wishes) {
    constexpr int widest_direct = 12; // address bits, past which no direct table or slope has won
    const auto derived = flma::derive_tables(wishes);
    Unit unit = table_unit(wishes, derived);
    const auto offer = [&](const Unit& candidate) {
        Arguments arguments = arguments_of(candidate);
        arguments.try_emplace("method", "shift-add");
        if (std::ranges::count(unit.candidates, arguments) == 0)
            unit.candidates.push_back(arguments);
    };
    offer(unit);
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
    if (wishes.base != flma::Base::e || wishes.max_ulp < 1) return unit;
    // The rule counts adder bits, which misjudges narrow units. There, few steps and a longer
    // multiplier get a trial too.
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
    return unit;
}

double read_max_ulp(const Parameters& given) {
    if (!given.has("max-ulp")) return 1;
    const std::optional<flma::Real> value = flma::Real::parse(given.text("max-ulp"), 64);
    if (!value)
        throw InputError("--max-ulp must be a number, not {}", quote(given.text("max-ulp")));
    return value->to_double();
}

Unit function_unit(Function function, const Parameters& given) {
    const auto [x_bits, y_bits] = port_widths(given);
    const Method method = read_method(given);
    forbid_other_methods(given, method, "");
    if (method == Method::shift_add) {
        given.forbid("max-ulp", "without --method table or auto");
        for (const char* name : {"r", "s"})
            if (given.has("no-euler")) given.forbid(name, "with --no-euler");
        const flma::Wishes wishes{.x_bits = x_bits,
                                  .y_bits = y_bits,
                                  .I = given.integer("I"),
                                  .l = given.integer("l"),
                                  .p = given.integer("p"),
                                  .r = given.integer("r"),
                                  .s = given.integer("s"),
                                  .euler = !given.has("no-euler"),
                                  .extended = given.has("extended")};
        return shift_add_unit(function, flma::derive(function, wishes));
    }
    given.forbid("extended", "without --method shift-add");
    flma::TableWishes wishes = table_wishes(given, "");
    wishes.function = function;
    wishes.x_bits = x_bits;
    wishes.y_bits = y_bits;
    wishes.max_ulp = read_max_ulp(given);
    return method == Method::table ? table_unit(wishes, flma::derive_tables(wishes))
                                   : automatic_unit(wishes);
}

std::vector<Flag> function_parameters(std::initializer_list<Flag> shift_add) {
    std::vector<Flag> flags = width_parameters(
        {method_parameter(), base_parameter(),
         Flag::text("max-ulp", "U", "The error to stay below, with --method table or auto", "1")});
    flags.insert(flags.end(), shift_add);
    for (Flag& flag : table_parameters("", "")) flags.push_back(std::move(flag));
    return flags;
}

/// The input whose angle a random run of rotations meets exactly.
std::function<Integer(Random&)> rotation_boundary(Function function, const flma::Cordic& at) {
    return [function, at, angles = flma::CordicConstants<Integer>(at).angles,
            ln2 = flma::log_step(0, at.l)](Random& random) {
        const bool exp = function == Function::exp;
        const Integer target = random_below(random, exp ? ln2 : Integer(ln2 / 2));
        Integer angle = 0;
        for (int i = 0, count = random.between(1, at.I); i < count; ++i)
            angle += angle <= target ? angles[i] : Integer(-angles[i]);
        if (exp) return Integer(angle >> (at.l - at.x_bits));
        return ldexp(expm1(ldexp(flma::Real(angle, at.l + 16), 1 - at.l)), at.x_bits).nearest();
    };
}

/// At 23 bits the paper's: 28 rotations, with 29 bits for exp and 30 for log. Beyond 24 bits, where
/// not every input can be tried, two more guard bits.
flma::Cordic cordic_parameters(Function function, const Parameters& given) {
    const auto [x_bits, y_bits] = port_widths(given);
    const int bits = std::max(x_bits, y_bits);
    int rotations = bits + 3;
    while (flma::cordic_shifts(rotations).back() < bits + 3) ++rotations;
    flma::Cordic at{x_bits, y_bits, given.integer("I").value_or(rotations)};
    const int guard = flma::bit_length<std::int64_t>(rotations) +
                      (function == Function::exp ? 1 : 2) + (bits > 24 ? 2 : 0);
    at.p = given.integer("p").value_or(std::max(bits + guard, flma::cordic_shifts(at.I).back()));
    at.l = given.integer("l").value_or(at.p);
    for (const auto& [name, value] : {std::pair("p", at.p), std::pair("l", at.l)})
        if (value < bits)
            throw InputError(
                "--{} must be at least {} here (the input's and output's bits), not {}", name, bits,
                value);
    if (!given.has("I"))
        while (flma::cordic_shifts(at.I).back() > std::min(at.l, at.p)) --at.I;
    if (flma::cordic_shifts(at.I).back() > std::min(at.l, at.p))
        throw InputError(
            "--I {} would shift by more than the {} bits of l and p; lower it, or raise them", at.I,
            std::min(at.l, at.p));
    return at;
}

Unit cordic_unit(Function function, const Parameters& given) {
    const bool exp = function == Function::exp;
    const flma::Cordic at = cordic_parameters(function, given);
    Unit unit =
        elementary_unit(function, at.x_bits, at.y_bits, false, rotation_boundary(function, at));
    unit.parameters.insert(unit.parameters.end(), {{"I", at.I}, {"l", at.l}, {"p", at.p}});
    exp ? use_model<flma::CordicExp>(unit, at, at.working_bits())
        : use_model<flma::CordicLog>(unit, at, at.working_bits());
    unit.logic = [exp, at](Builder& b, Choices& choices, const std::vector<Word>& in) {
        return std::vector<Word>{(exp ? cordic_exp : cordic_log)(b, choices, at, in[0])};
    };
    return unit;
}

} // namespace

std::vector<UnitDescription> elementary_units() {
    constexpr int most = flma::max_internal_bits;
    const Flag steps{"I", "Iterations: the steps are n = 1 .. I-1", "derived", 2, most};
    const Flag l{"l", "Fractional bits of the logarithm L", "p", flma::min_bits, most};
    const Flag p{"p", "Fractional bits of the exponential E", "derived", flma::min_bits, most};
    const Flag r{"r", "Low bits of the residual that the Euler step drops", "derived", 0, most};
    const Flag plain = Flag::on_off("no-euler", "Leave out the Euler step");
    const auto cordic = width_parameters(
        {{"I", "Rotations, counting the repeated ones", "derived", 2, most},
         {"l", "Fractional bits of the angle", "p", flma::min_bits, most},
         {"p", "Fractional bits of the coordinates", "derived", flma::min_bits, most}});
    const std::string exp_ports = "x in [0, ln 2) -> y, the fraction of e^x";
    const std::string log_ports = "x, the fraction of v in [1, 2) -> y = ln v";
    return {
        {"exp", "e^x or 2^x, by shift-and-add or by tables", exp_ports,
         function_parameters(
             {steps, l, p, r, plain,
              Flag::on_off("extended", "Take [0, 2 ln 2): x gains one integer bit and y two")}),
         std::bind_front(function_unit, Function::exp)},
        {"log", "ln x or log2 x, by shift-and-add or by tables", log_ports,
         function_parameters(
             {steps, l, p, r, {"s", "Fractional bits of the divisor", "derived", 0, most}, plain}),
         std::bind_front(function_unit, Function::log)},
        {"cordic-exp", "e^x by hyperbolic CORDIC, the baseline", exp_ports, cordic,
         std::bind_front(cordic_unit, Function::exp)},
        {"cordic-log", "ln x by hyperbolic CORDIC, the baseline", log_ports, cordic,
         std::bind_front(cordic_unit, Function::log)},
    };
}

} // namespace flmagen
