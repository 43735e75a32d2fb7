// Reads a port's value as people write it, and says where they may have meant another.
#include "gen/units/encoding.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen {
namespace {

constexpr std::size_t max_value_characters = 1 << 21;
/// A real number may be no longer than this, and is read as for a port no wider than the next.
constexpr std::size_t max_real_characters = 20'000;
constexpr int max_read_bits = 5000;

/// A number with its base marked, or nothing if it has no such mark.
std::optional<Integer> based_number(std::string text) {
    std::erase(text, '_');
    const std::size_t tick = text.find('\'');
    const std::size_t mark = tick == std::string::npos ? 0 : tick;
    if (text.size() < mark + 2 || (tick == std::string::npos && text[0] != '0') ||
        !std::all_of(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(mark), is_digit))
        return {};
    const char letter = text[mark + 1];
    const int base = letter == 'x' || letter == 'h' ? 16
                     : letter == 'b'                ? 2
                     : letter == 'o'                ? 8
                     : letter == 'd'                ? 10
                                                    : 0;
    const std::string digits = text.substr(mark + 2);
    Integer value;
    if (base == 0 || !std::ranges::all_of(digits, is_word_character) ||
        value.set_str(digits, base) != 0)
        return {};
    return value;
}

Integer decimal_word(const std::string& text, const PortSpec& port) {
    std::string digits = text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    if (const std::size_t point = digits.find('.'); point != std::string::npos) {
        if (digits.size() == point + 4 && point <= 3 && digits[0] != '0')
            throw InputError(
                "{} for {} is ambiguous, since the point may mark thousands; write it without one",
                quote(text), port.name);
        if (digits.find_first_not_of('0', point + 1) == std::string::npos) digits.resize(point);
    }
    if (digits.empty() || !std::ranges::all_of(digits, is_digit))
        throw InputError("{} is not a whole number written out in full, which {} needs",
                         quote(text), port.name);
    if (digits.size() > 1 && digits[0] == '0' && Integer(digits, 10) > 1)
        throw InputError("{} for {} is ambiguous; write 0b or 0x before it, or drop the leading "
                         "zeros if it is decimal",
                         quote(text), port.name);
    Integer magnitude(digits, 10);
    if (!text.starts_with('-') || magnitude == 0) return magnitude;
    if (port.kind == PortSpec::Kind::fixed)
        throw InputError("{} is negative, and {} is unsigned", quote(text), port.name);
    return magnitude <= flma::power_of_two(port.width - 1)
               ? Integer(flma::power_of_two(port.width) - magnitude)
               : Integer(-1);
}

using Doubt = PortSpec::Reading::Doubt;

Doubt doubt_of_real(const PortSpec& port, const std::string& text, const flma::Real& real,
                    const Integer& bits) {
    constexpr std::size_t shortest_word = 4; // fewer digits are an everyday number
    if (text.size() >= shortest_word && std::ssize(text) == (port.width + 3) / 4 &&
        !real.is_zero() && text.find_first_not_of("0123456789abcdef") == std::string::npos)
        return Doubt::real_for_word;
    if (!port.holds_reals() || real.is_nan()) return Doubt::none;
    if (real.is_infinite())
        return std::ranges::any_of(text, is_digit) ? Doubt::overflow : Doubt::none;
    if (real.is_zero() || std::abs(real.exponent()) + 1 < port.layout.bias()) return Doubt::none;
    const flma::Real stored = port.value(bits);
    return stored.is_zero()                          ? Doubt::underflow
           : stored.is_infinite() || stored.is_nan() ? Doubt::overflow
                                                     : Doubt::none;
}

} // namespace

bool is_written_as_real(std::string_view text) {
    return text.find_first_of(".eE") != std::string_view::npos &&
           text.find_first_of("xXhH") == std::string_view::npos;
}

std::string PortSpec::explain(std::string_view text, const Reading& reading) const {
    const std::string start = fmt::format("{} for {}", quote(text), name);
    const std::string meaning = decimal(reading.bits);
    if (reading.doubt == Doubt::word_for_real)
        return fmt::format("{} is read as the word {}, which stands for {}; write {}.0 for the "
                           "number{}, and 0x before a word",
                           start, hexadecimal(reading.bits), meaning, text,
                           hidden_one ? " (from 1 to below 2)" : "");
    if (reading.doubt == Doubt::real_for_word)
        return fmt::format(
            "{} is read as a decimal number, which gives {}; write 0x{} for the word", start,
            meaning, text);
    return fmt::format("{} is too {} for its format, and is read as {}; write 0x before a word",
                       start, reading.doubt == Doubt::overflow ? "large" : "small", meaning);
}

PortSpec::Reading PortSpec::read(std::string_view text, bool reals) const {
    if (text.size() > max_value_characters)
        throw InputError("a value is longer than the limit of {} characters", max_value_characters);
    const std::string lower =
        replace_all(lower_case(text), "\xe2\x88\x92", "-"); // the typographic minus
    const bool whole_is_word = !holds_reals() && !(kind == Kind::fixed && (is_signed || reals));
    std::optional<Integer> bits = based_number(lower);
    Doubt doubt = Doubt::none;
    if (!bits && whole_is_word && !lower.empty() && std::ranges::all_of(lower, is_digit)) {
        bits = decimal_word(lower, *this);
        if (kind == Kind::fixed && layout.F > 0 && (hidden_one || *bits != 0))
            doubt = Doubt::word_for_real;
    }
    if (!bits) {
        const bool hexadecimal_real =
            lower.find('x') != std::string::npos && lower.find('p') != std::string::npos;
        const bool marked = lower.find_first_of("xb@") != std::string::npos && !hexadecimal_real;
        const auto real =
            marked || lower.size() > max_real_characters
                ? std::nullopt
                : flma::Real::parse(lower, flma::working_precision(std::min(width, max_read_bits)));
        if (!real) {
            const bool bare =
                !lower.empty() && lower.find_first_not_of("0123456789abcdef") == std::string::npos;
            throw InputError("{} for {} is not a number{}", quote(text), name,
                             bare ? "; write 0x before a hexadecimal word" : "");
        }
        const bool as_real =
            holds_reals() || (kind == Kind::fixed && (is_signed || reals || hexadecimal_real ||
                                                      is_written_as_real(lower)));
        bits = as_real ? nearest(*real) : decimal_word(lower, *this);
        if (as_real && (*bits < 0 || flma::bit_length(*bits) > width))
            throw InputError("{} is outside the range of {}{}", quote(text), name,
                             hidden_one ? ", which is from 1 to below 2" : "");
        if (as_real) doubt = doubt_of_real(*this, lower, *real, *bits);
        if (!as_real && kind == Kind::fixed && layout.F > 0 && *bits != 0)
            doubt = Doubt::word_for_real;
    }
    if (*bits < 0 || flma::bit_length(*bits) > width)
        throw InputError("{} is too wide for the {} bits of {}", quote(text), width, name);
    return {*bits, doubt};
}

} // namespace flmagen
