// Splits a SPEF file into words, in constant memory.
#pragma once

#include "base/error.hpp"
#include "base/input.hpp"

namespace flmagen {

/// Skips comments. A quoted string is one word, without its quotes; other words keep their escapes.
class SpefLexer {
public:
    explicit SpefLexer(TextStream stream);

    /// Empty at the end of the file, and for "".
    [[nodiscard]] const std::string& word() const { return word_; }
    [[nodiscard]] bool ended() const { return ended_; }
    /// Whether the word is a star and a letter, as in *D_NET. A star and a digit is an index into
    /// the name map.
    [[nodiscard]] bool at_keyword() const;
    /// Whether a value follows, and neither a keyword nor the end.
    [[nodiscard]] bool at_value() const { return !ended_ && !at_keyword(); }
    [[nodiscard]] Location location() const { return {stream_.name, word_line_}; }

    /// Returns the present word and moves on; refuses the end of the file.
    std::string take();
    bool accept(std::string_view keyword);

private:
    int peek(std::size_t ahead = 0);
    char next();
    void skip_blanks();
    void scan();

    TextStream stream_;
    std::string buffer_;
    std::size_t position_ = 0;
    std::size_t line_ = 1;
    std::size_t word_line_ = 1;
    std::string word_;
    bool quoted_ = false;
    bool ended_ = false;
};

} // namespace flmagen
