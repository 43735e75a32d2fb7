#include "netlist/verilog/constant.hpp"

#include "base/text.hpp"
#include "flma/integer.hpp"

#include <algorithm>

namespace flmagen::verilog {
namespace {

/// Returns 0 for decimal, whose digits do not map to separate groups of bits.
std::optional<std::size_t> bits_per_digit(char base) {
    switch (base) {
    case 'd': return 0;
    case 'b': return 1;
    case 'o': return 3;
    case 'h': return 4;
    default: return std::nullopt;
    }
}

} // namespace

Bits constant_bits(std::string_view token, const Location& at) {
    std::string text = lower_case(token);
    std::erase_if(text, [](char c) { return c == '_' || c == 's' || is_space(c); });
    if (text.find('\'') == std::string::npos) text = "'d" + text;
    const std::size_t mark = text.find('\'');
    const auto width = mark == 0 ? 32 : to_integer(text.substr(0, mark)).value_or(0);
    const std::optional<std::size_t> base = bits_per_digit(text[mark + 1]);
    const std::string digits = text.substr(std::min(mark + 2, text.size()));
    if (width < 1 || width > static_cast<std::int64_t>(max_width) || !base || digits.empty() ||
        digits.size() > max_width)
        at.refuse("{} is not a constant of 1 to {} bits", quote(token), max_width);
    const std::size_t digit_bits = base.value_or(0);
    const auto unknown = [](char c) { return c == 'x' || c == 'z' || c == '?'; };
    std::string known = digits;
    std::ranges::replace_if(known, unknown, '0');
    flma::Integer value;
    if (value.set_str(known, digit_bits == 0 ? 10 : 1 << digit_bits) != 0)
        at.refuse("{} has a digit that its base lacks", quote(token));
    Bits bits(width);
    for (std::size_t i = 0; i < bits.size(); ++i) {
        const std::size_t digit =
            digit_bits == 0 ? 0 : digits.size() - 1 - std::min(i / digit_bits, digits.size() - 1);
        bits[i] = unknown(digits[digit]) ? floating : flma::bit(value, static_cast<int>(i)) ? 1 : 0;
    }
    return bits;
}

} // namespace flmagen::verilog
