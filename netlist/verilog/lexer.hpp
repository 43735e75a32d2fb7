// Splits structural Verilog into tokens.
#pragma once

#include "base/error.hpp"

namespace flmagen {

/// Skips comments and attributes.
class VerilogLexer {
public:
    enum class Kind { end, word, escaped, number, symbol };

    VerilogLexer(std::string_view text, std::string file);

    [[nodiscard]] Kind kind() const { return kind_; }
    [[nodiscard]] std::string_view text() const { return token_; }
    [[nodiscard]] const Location& location() const { return at_; }
    /// The constant in an attribute `init` just before the token; empty if there is none.
    [[nodiscard]] std::string_view init() const { return init_; }
    [[nodiscard]] bool at(std::string_view token) const {
        return kind_ != Kind::escaped && token_ == token;
    }
    [[nodiscard]] bool at_name() const { return kind_ == Kind::word || kind_ == Kind::escaped; }

    /// Returns the present token and moves on; refuses the end of the file.
    std::string_view take();
    bool accept(std::string_view token);
    void expect(std::string_view token);
    std::string_view name();
    [[noreturn]] void unexpected(std::string_view wanted) const;

private:
    void scan();
    void skip(std::size_t count);
    void skip_past(std::string_view closing);
    void skip_attributes();
    void skip_blanks();
    [[nodiscard]] std::size_t number_length() const;

    std::string_view rest_;
    std::string_view token_;
    std::string_view init_;
    Kind kind_ = Kind::end;
    Location at_;
};

} // namespace flmagen
