// Parses a port's value as people write it, and warns where they may have meant another value.
#include "gen/formats/port.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen {
namespace {

constexpr std::size_t max_value_characters = 1 << 21;
/// Limits on parsing a real number: the length of its text, and the widest port whose width sets
/// the precision.
constexpr std::size_t max_real_characters = 20'000;
constexpr int max_read_bits = 5000;
constexpr int range_digits = 10; ///< The digits with which a message prints a range's ends.

/// Parses a number with a base prefix, such as 0x or 8'h. Returns nullopt for any other text.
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

/// The digits of a whole number in scientific notation, such as numpy's 1.200e+01. Returns nullopt
/// if the text leaves out digits, as a spreadsheet's 1.2E+11 does, or if the number is too large to
/// have passed through a double exactly.
std::optional<std::string> scientific_digits(const std::string& text) {
    constexpr int double_bits = 53;
    const std::size_t mark = text.find('e');
    if (mark == std::string::npos || mark < 2 || text[1] != '.') return std::nullopt;
    const std::int64_t places = to_integer(text.substr(mark + 1)).value_or(-1) + 1;
    std::string digits = text[0] + text.substr(2, mark - 2);
    if (places < 1 || places > std::ssize(digits) || !std::ranges::all_of(digits, is_digit) ||
        digits.find_first_not_of('0', places) != std::string::npos)
        return std::nullopt;
    digits.resize(places);
    if (Integer(digits, 10) > flma::power_of_two(double_bits)) return std::nullopt;
    return digits;
}

using WholeNumbers = WordFormat::WholeNumbers;

Integer decimal_word(const std::string& text, const PortSpec& port) {
    std::string digits = text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    digits = scientific_digits(digits).value_or(digits);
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
    if (port.format->whole_numbers() != WholeNumbers::as_words)
        throw InputError("{} is negative, and {} is unsigned", quote(text), port.name);
    return magnitude <= flma::power_of_two(port.width - 1)
               ? Integer(flma::power_of_two(port.width) - magnitude)
               : Integer(-1);
}

using Reading = PortSpec::Reading;
using Doubt = Reading::Doubt;

/// The width that a word's text implies: its size in Verilog notation, or 8, 16, 32 or 64 bits if
/// it has exactly the digits for that width.
std::optional<std::int64_t> written_width(const std::string& text) {
    if (const std::size_t tick = text.find('\''); tick != std::string::npos)
        return to_integer(text.substr(0, tick));
    const std::int64_t digits = std::ssize(text) - 2 - std::ranges::count(text, '_');
    const std::int64_t bits = digits * (text[1] == 'x' ? 4 : text[1] == 'b' ? 1 : 0);
    return bits == 8 || bits == 16 || bits == 32 || bits == 64 ? std::optional(bits) : std::nullopt;
}

/// Flags a float or log word that is written with too few bits, since all its fields then lie in
/// the wrong place.
Doubt doubt_of_word(const PortSpec& port, const std::string& text, const Integer& bits) {
    return port.format->has_exponent() && bits != 0 &&
                   written_width(text).value_or(port.width) < port.width
               ? Doubt::other_width
               : Doubt::none;
}

Doubt doubt_of_real(const PortSpec& port, const std::string& text, const Real& real) {
    constexpr std::size_t shortest_word = 4; // shorter text is likely an ordinary number
    if (text.size() >= shortest_word && std::ssize(text) == (port.width + 3) / 4 &&
        !real.is_zero() && text.find_first_not_of("0123456789abcdef") == std::string::npos)
        return Doubt::real_for_word;
    if (real.is_nan()) return Doubt::none;
    if (real.is_infinite())
        return std::ranges::any_of(text, is_digit) ? Doubt::overflow : Doubt::none;
    if (port.format->fraction_bits() == 0 &&
        !(real - Real(real.nearest(), real.precision())).is_zero())
        return Doubt::not_whole;
    const WordFormat::Reach reach = port.format->reach(real);
    return reach == WordFormat::Reach::too_large   ? Doubt::overflow
           : reach == WordFormat::Reach::too_small ? Doubt::underflow
                                                   : Doubt::none;
}

Reading whole_number(const PortSpec& port, const std::string& text) {
    const Integer bits = decimal_word(text, port);
    const bool is_own_value =
        port.format->fraction_bits() <= 0 || (bits == 0 && port.format->value(0).is_zero());
    return {bits, is_own_value ? Doubt::none : Doubt::word_for_real};
}

/// `text` is as it was written, and `lower` in lower case.
Reading read_decimal(const PortSpec& port, std::string_view text, const std::string& lower,
                     bool among_reals) {
    const WholeNumbers whole = port.format->whole_numbers();
    const bool reals = whole == WholeNumbers::as_reals ||
                       (whole == WholeNumbers::as_words_unless_among_reals && among_reals);
    if (!reals && !lower.empty() && std::ranges::all_of(lower, is_digit))
        return whole_number(port, lower);
    const bool hexadecimal_real =
        lower.find('x') != std::string::npos && lower.find('p') != std::string::npos;
    const bool marked = lower.find_first_of("xb@") != std::string::npos && !hexadecimal_real;
    const std::optional<Real> real =
        marked || lower.size() > max_real_characters
            ? std::nullopt
            : Real::parse(lower, flma::working_precision(std::min(port.width, max_read_bits)));
    if (!real) {
        const bool bare =
            !lower.empty() && lower.find_first_not_of("0123456789abcdef") == std::string::npos;
        throw InputError("{} for {} is not a number{}", quote(text), port.name,
                         bare ? "; write 0x before a hexadecimal word" : "");
    }
    if (!reals &&
        (whole == WholeNumbers::as_words || !(hexadecimal_real || is_written_as_real(lower))))
        return whole_number(port, lower);
    return {port.nearest(*real, text), doubt_of_real(port, lower, *real), real->to_double()};
}

} // namespace

bool is_written_as_real(std::string_view text) {
    return text.find_first_of(".eE") != std::string_view::npos &&
           text.find_first_of("xXhH") == std::string_view::npos;
}

bool looks_like_value(std::string_view text) {
    const std::string lower = lower_case(text);
    const std::string rest =
        lower.substr(std::min(lower.find_first_not_of("+-.'\xe2\x88\x92"), lower.size()));
    return !rest.empty() &&
           (is_digit(rest[0]) || lower[0] == '\'' || lower[0] == '#' || rest == "inf" ||
            rest == "infinity" || rest == "nan" || rest == "true" || rest == "false");
}

std::string PortSpec::explain(std::string_view text, const Reading& reading) const {
    const std::string start = fmt::format("{} for {}", quote(text), name);
    const std::string meaning = format->decimal(reading.bits);
    switch (reading.doubt) {
    case Doubt::word_for_real:
        return fmt::format("{} is read as the word {}, which stands for {}; write {}.0 for the "
                           "number{}, and 0x before a word",
                           start, hexadecimal(reading.bits), meaning, text,
                           format->value(0).is_zero() ? "" : " (from 1 to below 2)");
    case Doubt::real_for_word:
        return fmt::format(
            "{} is read as a decimal number, which gives {}; write 0x{} for the word", start,
            meaning, text);
    case Doubt::not_whole:
        return fmt::format(
            "{} is rounded to {}, since the port takes whole numbers; scale the values first",
            start, meaning);
    case Doubt::other_width:
        return fmt::format("{} is written as a word of {} bits, but {} has {}, in which it stands "
                           "for {}; write the number in decimal, or {} if you mean this word",
                           start, written_width(lower_case(text)).value_or(0), name, width, meaning,
                           hexadecimal(reading.bits));
    default:
        return fmt::format("{} is too {} for its format, and is read as {}; write 0x before a word",
                           start, reading.doubt == Doubt::overflow ? "large" : "small", meaning);
    }
}

Integer PortSpec::nearest(const Real& number, std::string_view text) const {
    if (const std::optional<Integer> bits = format->nearest(number)) return *bits;
    throw InputError("{} is outside the range of {}, which is from {} to {}", quote(text), name,
                     format->lowest().to_string(range_digits),
                     format->largest().to_string(range_digits));
}

Reading PortSpec::read(std::string_view text, bool among_reals) const {
    if (text.size() > max_value_characters)
        throw InputError("a value is longer than the limit of {} characters", max_value_characters);
    const std::string lower =
        replace_all(lower_case(text), "\xe2\x88\x92", "-"); // the typographic minus
    if (width == 1 && (lower == "true" || lower == "false")) return {int{lower == "true"}};
    const std::optional<Integer> word = based_number(lower);
    Reading reading = word ? Reading{*word, doubt_of_word(*this, lower, *word)}
                           : read_decimal(*this, text, lower, among_reals);
    if (reading.bits < 0 || flma::bit_length(reading.bits) > width)
        throw InputError("{} is too wide for the {} bits of {}", quote(text), width, name);
    return reading;
}

} // namespace flmagen
