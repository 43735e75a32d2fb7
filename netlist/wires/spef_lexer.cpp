#include "netlist/wires/spef_lexer.hpp"

#include "base/text.hpp"
#include "netlist/wires/spef.hpp"

#include <cstdio>
#include <utility>

namespace flmagen {

SpefLexer::SpefLexer(TextStream stream) : stream_(std::move(stream)) { scan(); }

bool SpefLexer::at_keyword() const {
    return !quoted_ && word_.size() > 1 && word_[0] == '*' && is_letter(word_[1]);
}

int SpefLexer::peek(std::size_t ahead) {
    while (position_ + ahead >= buffer_.size()) {
        buffer_.erase(0, std::exchange(position_, 0));
        if (!stream_.append(buffer_)) return EOF;
    }
    return static_cast<unsigned char>(buffer_[position_ + ahead]);
}

char SpefLexer::next() {
    if (peek() == EOF) location().refuse("the file ends too early; is it truncated?");
    line_ += buffer_[position_] == '\n' ? 1 : 0;
    return buffer_[position_++];
}

void SpefLexer::skip_blanks() {
    for (int c = peek(); c != EOF; c = peek()) {
        if (c <= ' ') {
            next();
        } else if (c == '/' && peek(1) == '/') {
            while (peek() != EOF && peek() != '\n' && peek() != '\r') next();
        } else if (c == '/' && peek(1) == '*' && peek(2) != EOF) {
            position_ += 2;
            while (next() != '*' || peek() != '/') {
            }
            next();
        } else {
            return;
        }
    }
}

void SpefLexer::scan() {
    skip_blanks();
    word_line_ = line_;
    word_.clear();
    ended_ = peek() == EOF;
    if ((quoted_ = peek() == '"')) next();
    while (quoted_ ? peek() != '"' : peek() > ' ') {
        if (word_.size() > Spef::max_word_bytes)
            location().refuse("a word is longer than the limit of {} bytes", Spef::max_word_bytes);
        if ((word_ += next()).back() == '\\') word_ += next();
    }
    if (quoted_) next();
}

std::string SpefLexer::take() {
    if (ended_) location().refuse("the file ends too early; is it truncated?");
    std::string taken = word_;
    scan();
    return taken;
}

bool SpefLexer::accept(std::string_view keyword) {
    if (!at_keyword() || word_ != keyword) return false;
    scan();
    return true;
}

} // namespace flmagen
