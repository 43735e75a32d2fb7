// Small operations on text.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace flmagen {

constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_word_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);

/// Removes and returns what stands before the mark, and removes the mark too.
constexpr std::string_view take_until(std::string_view& text, std::string_view mark) {
    const std::string_view taken = text.substr(0, text.find(mark));
    text.remove_prefix(std::min(text.size(), taken.size() + mark.size()));
    return taken;
}

/// The pieces between any of the separators, without the empty ones.
std::vector<std::string> split(std::string_view text, std::string_view separators);
std::string join(const std::vector<std::string>& pieces, std::string_view separator);
std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// The number, if the whole text is one; a real must be finite.
std::optional<std::int64_t> to_integer(std::string_view text);
std::optional<double> to_real(std::string_view text);

/// Rounds down to `digits` significant digits.
double rounded_down(double value, int digits);

/// A user's text in quotes, cut short and on one line, for a message.
std::string quote(std::string_view text);

/// " (did you mean 'exp'?)" if one of the names is close to the word, and otherwise nothing.
std::string spelling_hint(std::string_view word, const std::vector<std::string>& names);

/// Shell-style match with * and ?.
bool matches_pattern(const std::string& pattern, const std::string& text);

} // namespace flmagen
