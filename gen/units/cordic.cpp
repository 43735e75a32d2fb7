// exp and log by hyperbolic CORDIC, the paper's baseline.
#include "gen/blocks/cordic.hpp"

#include "base/error.hpp"
#include "gen/formats/random_words.hpp"
#include "gen/units/elementary_frame.hpp"
#include "gen/units/methods.hpp"

namespace flmagen {
namespace {

using flma::Function;

/// Draws an input whose angle is exactly the sum of a random run of rotations. The next rotation
/// changes direction there.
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

struct CordicParameters {
    Function function;
    WidthParameters widths{};
    std::optional<int> I{};
    std::optional<int> l{};
    std::optional<int> p{};

    void bind(FlagBinder& flags) {
        constexpr int most = flma::max_internal_bits;
        widths.bind(flags);
        flags.bind({"I", "CORDIC iterations, including the repeated ones", "derived", 2, most}, I);
        flags.bind({"l", "Fractional bits of the angle", "p", flma::min_bits, most}, l);
        flags.bind({"p", "Fractional bits of the coordinates", "derived", flma::min_bits, most}, p);
    }

    /// Derives the parameters that were not given. At 23 bits they are the paper's: 28 rotations,
    /// with 29 bits for exp and 30 for log. Beyond 24 bits, where not every input can be tried,
    /// there are two more guard bits.
    [[nodiscard]] flma::Cordic settle() const {
        const int bits = std::max(widths.x_bits(), widths.y_bits());
        int rotations = bits + 3;
        while (flma::cordic_shifts(rotations).back() < bits + 3) ++rotations;
        flma::Cordic at{widths.x_bits(), widths.y_bits(), I.value_or(rotations)};
        const int guard = flma::bit_length<std::int64_t>(rotations) +
                          (function == Function::exp ? 1 : 2) + (bits > 24 ? 2 : 0);
        at.p = p.value_or(std::max(bits + guard, flma::cordic_shifts(at.I).back()));
        at.l = l.value_or(at.p);
        for (const auto& [name, value] : {std::pair("p", at.p), std::pair("l", at.l)})
            if (value < bits)
                throw InputError(
                    "--{} must be at least {} here (the input's and output's bits), not {}", name,
                    bits, value);
        if (!I)
            while (flma::cordic_shifts(at.I).back() > std::min(at.l, at.p)) --at.I;
        if (flma::cordic_shifts(at.I).back() > std::min(at.l, at.p))
            throw InputError(
                "--I {} would shift by more than the {} bits of l and p; lower it, or raise them",
                at.I, std::min(at.l, at.p));
        return at;
    }

    [[nodiscard]] Unit make() const {
        const bool exp = function == Function::exp;
        const flma::Cordic at = settle();
        Unit unit = elementary_unit({function, flma::Base::e, at.x_bits, at.y_bits},
                                    rotation_boundary(function, at));
        unit.parameters.insert(unit.parameters.end(), {{"I", at.I}, {"l", at.l}, {"p", at.p}});
        if (I || l || p) unit.reference.advice = derive_advice;
        exp ? use_function_model<flma::CordicExp>(unit, at, at.working_bits())
            : use_function_model<flma::CordicLog>(unit, at, at.working_bits());
        unit.logic = [exp, at](Builder& b, Choices& choices, const std::vector<Word>& in) {
            return std::vector<Word>{(exp ? cordic_exp : cordic_log)(b, choices, at, in[0])};
        };
        return unit;
    }
};

} // namespace

std::vector<UnitDescription> cordic_units() {
    return {
        described<CordicParameters>("cordic-exp", "e^x by hyperbolic CORDIC, the baseline",
                                    elementary_ports(Function::exp, flma::Base::e), Function::exp),
        described<CordicParameters>("cordic-log", "ln x by hyperbolic CORDIC, the baseline",
                                    elementary_ports(Function::log, flma::Base::e), Function::log)};
}

} // namespace flmagen
