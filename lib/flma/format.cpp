#include "flma/format.hpp"

#include <array>
#include <stdexcept>
#include <tuple>

namespace flma {
namespace {

/// The parameters of the exp and log converters for one of the paper's formats. I and p grow by one
/// with each extra bit of alpha or beta.
struct PapersConverters {
    Layout word;
    int exp_I;
    int log_I;
    int p;
    int s; ///< Wider than the paper's.
};

constexpr std::array papers_converters = {
    PapersConverters{.word = {8, 23}, .exp_I = 13, .log_I = 14, .p = 27, .s = 11},
    PapersConverters{.word = {11, 52}, .exp_I = 28, .log_I = 28, .p = 58, .s = 26}};

std::pair<int, int> converter_widths(Function function, Layout word, int extra_bits) {
    return function == Function::exp ? std::pair(word.F, word.F + extra_bits)
                                     : std::pair(word.F + extra_bits, word.F);
}

std::shared_ptr<const Tables> tabled_converter(Function function, TableWishes wishes,
                                               const Format& format, int extra_bits) {
    const bool exp = function == Function::exp;
    wishes.function = function;
    wishes.base = format.word.base;
    std::tie(wishes.x_bits, wishes.y_bits) = converter_widths(function, format.word, extra_bits);
    wishes.extended = exp && format.extended;
    wishes.flag_prefix = exp ? "--exp-" : "--log-";
    return derive_tables(wishes);
}

ShiftAdd converter(Function function, Wishes wishes, Layout word, int extra_bits) {
    const bool exp = function == Function::exp;
    std::tie(wishes.x_bits, wishes.y_bits) = converter_widths(function, word, extra_bits);
    wishes.flag_prefix = exp ? "--exp-" : "--log-";
    for (const PapersConverters& paper : papers_converters) {
        if (word != paper.word) continue;
        wishes.I = wishes.I.value_or((exp ? paper.exp_I : paper.log_I) + extra_bits);
        wishes.p = wishes.p.value_or(paper.p + extra_bits);
        wishes.r = wishes.r.value_or(
            exp ? std::clamp(wishes.l.value_or(*wishes.p) - *wishes.I + 1, 0, 2) : 3);
        if (!exp) wishes.s = wishes.s.value_or(paper.s);
    }
    return derive(function, wishes);
}

} // namespace

Integer octave(Layout word) {
    return word.base == Base::two ? power_of_two(word.F) : log_step(0, word.F);
}

int Format::working_bits() const {
    return std::max({Floating<Integer>::working_bits(linear(), false),
                     exp_tables ? exp_tables->shape.working_bits() : 0,
                     log_tables ? log_tables->shape.working_bits() : 0,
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
    require("F", word.F, min_fraction_bits, max_fraction_bits);
    require("alpha", wishes.alpha, 0, max_bits - word.F);
    require("beta", wishes.beta, 0, max_bits - word.F);
    Format format{
        .word = word, .A = wishes.A.value_or(word.F + wishes.alpha), .extended = wishes.extended};
    require("A", format.A, word.F + wishes.alpha, max_internal_bits);
    if (word.base == Base::two && wishes.extended)
        throw std::invalid_argument(
            "--extended has no effect in base 2, where a product needs no normalization");
    if (wishes.method == Method::table || word.base == Base::two) {
        format.exp = {word.F, word.F + wishes.alpha};
        format.log = {word.F + wishes.beta, word.F};
        if (wishes.exp)
            format.exp_tables =
                tabled_converter(Function::exp, wishes.exp_tables, format, wishes.alpha);
        if (wishes.log)
            format.log_tables =
                tabled_converter(Function::log, wishes.log_tables, format, wishes.beta);
        return format;
    }
    if (wishes.exp) format.exp = converter(Function::exp, *wishes.exp, word, wishes.alpha);
    if (wishes.log) format.log = converter(Function::log, *wishes.log, word, wishes.beta);
    return format;
}

} // namespace flma
