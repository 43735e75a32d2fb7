#include "flma/format.hpp"

#include <stdexcept>

namespace flma {
namespace {

ShiftAdd converter(Function function, Wishes wishes, Layout word, int extra_bits) {
    const bool exp = function == Function::exp;
    wishes.x_bits = word.F + (exp ? 0 : extra_bits);
    wishes.y_bits = word.F + (exp ? extra_bits : 0);
    wishes.flag_prefix = exp ? "--exp-" : "--log-";
    const bool log32 = word == Layout{8, 23};
    if (log32 || word == Layout{11, 52}) {
        wishes.I = wishes.I.value_or((log32 ? (exp ? 13 : 14) : 28) + extra_bits);
        wishes.p = wishes.p.value_or((log32 ? 27 : 58) + extra_bits);
        wishes.r = wishes.r.value_or(
            exp ? std::clamp(wishes.l.value_or(*wishes.p) - *wishes.I + 1, 0, 2) : 3);
        if (!exp) wishes.s = wishes.s.value_or(log32 ? 11 : 26);
    }
    return derive(function, wishes);
}

} // namespace

int Format::working_bits() const {
    return std::max({Floating<Integer>::working_bits(linear(), false),
                     exp.I == 0 ? 0 : exp.working_bits(Function::exp),
                     log.I == 0 ? 0 : log.working_bits(Function::log)});
}

Format make_format(const FormatWishes& wishes) {
    const auto require = [](const std::string& name, int value, int low, int high) {
        if (value < low || value > high)
            throw std::invalid_argument("--" + name + " must be from " + std::to_string(low) +
                                        " to " + std::to_string(high) + " here, not " +
                                        std::to_string(value));
    };
    const Layout word = wishes.word;
    require("E", word.E, min_exponent_bits, max_exponent_bits);
    require("F", word.F, min_bits, max_fraction_bits);
    require("alpha", wishes.alpha, 0, max_bits - word.F);
    require("beta", wishes.beta, 0, max_bits - word.F);
    Format format{
        .word = word, .A = wishes.A.value_or(word.F + wishes.alpha), .extended = wishes.extended};
    require("A", format.A, word.F + wishes.alpha, max_internal_bits);
    if (wishes.exp) format.exp = converter(Function::exp, *wishes.exp, word, wishes.alpha);
    if (wishes.log) format.log = converter(Function::log, *wishes.log, word, wishes.beta);
    return format;
}

} // namespace flma
