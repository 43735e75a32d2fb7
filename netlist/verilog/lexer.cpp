#include "netlist/verilog/lexer.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace flmagen {
namespace {

template <class Predicate>
std::size_t span_of(std::string_view text, std::size_t from, Predicate belongs) {
    while (from < text.size() && belongs(text[from])) ++from;
    return from;
}

} // namespace

VerilogLexer::VerilogLexer(std::string_view text, std::string file)
    : rest_(text), at_{std::move(file), 1} {
    scan();
}

void VerilogLexer::skip(std::size_t count) {
    const std::string_view skipped = rest_.substr(0, count);
    at_.line += std::count(skipped.begin(), skipped.end(), '\n');
    rest_.remove_prefix(skipped.size());
}

void VerilogLexer::skip_past(std::string_view closing) {
    for (std::size_t at = 2; at < rest_.size(); ++at) {
        if (rest_.substr(at).starts_with(closing)) return skip(at + closing.size());
        if (closing == "*)" && rest_[at] == '"')
            for (++at; at < rest_.size() && rest_[at] != '"';) at += rest_[at] == '\\' ? 2 : 1;
    }
    at_.refuse("the comment or attribute that starts here never ends; is the file truncated?");
}

void VerilogLexer::skip_attributes() {
    const std::string_view start = rest_;
    skip_past("*)");
    std::string_view list = start.substr(2, start.size() - rest_.size() - 4);
    while (!list.empty()) {
        std::string_view item = take_until(list, ",");
        if (trim(take_until(item, "=")) == "init" && !trim(item).empty() && is_digit(trim(item)[0]))
            init_ = trim(item);
    }
}

void VerilogLexer::skip_blanks() {
    init_ = {};
    for (;;) {
        skip(span_of(rest_, 0, is_space));
        if (rest_.starts_with("//"))
            skip(rest_.find('\n'));
        else if (rest_.starts_with("/*"))
            skip_past("*/");
        else if (rest_.starts_with("(*") && !rest_.starts_with("(*)"))
            skip_attributes();
        else
            return;
    }
}

/// Blanks may separate a number's size, base and digits, as in 8 'h ff.
std::size_t VerilogLexer::number_length() const {
    const auto blank = [](char c) { return c == ' ' || c == '\t'; };
    const std::size_t size_end = span_of(rest_, 0, [](char c) { return is_digit(c) || c == '_'; });
    std::size_t end = span_of(rest_, size_end, blank);
    if (!rest_.substr(end).starts_with('\'')) return size_end;
    end = std::min(rest_.size(), end + (rest_.substr(end).starts_with("'s") ? 3 : 2));
    return span_of(rest_, span_of(rest_, end, blank),
                   [](char c) { return is_word_character(c) || c == '?'; });
}

void VerilogLexer::scan() {
    skip_blanks();
    std::size_t length = 1;
    kind_ = Kind::symbol;
    if (rest_.empty()) {
        kind_ = Kind::end;
    } else if (rest_[0] == '\\') {
        rest_.remove_prefix(1);
        kind_ = Kind::escaped;
        length = span_of(rest_, 0, [](char c) { return !is_space(c); });
    } else if (is_digit(rest_[0]) || rest_[0] == '\'') {
        kind_ = Kind::number;
        length = number_length();
    } else if (is_word_character(rest_[0])) {
        kind_ = Kind::word;
        length = span_of(rest_, 0, [](char c) { return is_word_character(c) || c == '$'; });
    } else if (rest_[0] == '"') {
        length = span_of(rest_, 1, [](char c) { return c != '"' && c != '\n'; }) + 1;
    }
    token_ = rest_.substr(0, length);
    rest_.remove_prefix(token_.size());
}

std::string_view VerilogLexer::take() {
    if (kind_ == Kind::end) unexpected("more");
    const std::string_view taken = token_;
    scan();
    return taken;
}

bool VerilogLexer::accept(std::string_view token) {
    if (!at(token)) return false;
    scan();
    return true;
}

void VerilogLexer::expect(std::string_view token) {
    if (!accept(token)) unexpected(quote(token));
}

std::string_view VerilogLexer::name() {
    if (!at_name() || token_.empty()) unexpected("a name");
    return take();
}

void VerilogLexer::unexpected(std::string_view wanted) const {
    if (kind_ == Kind::end) at_.refuse("the file ends too early; is it truncated?");
    const bool behavior = kind_ == Kind::symbol && token_.find_first_of("~!&|^?+-*<>@") == 0;
    at_.refuse("expected {} but found {}{}", wanted, quote(token_),
               behavior ? "; give Verilog that is not mapped to --rtl" : "");
}

} // namespace flmagen
