// The lines of a table in a text file, one at a time, without comments and blank rows.
#pragma once

#include "base/input.hpp"

#include <deque>
#include <optional>

namespace flmagen {

struct TextLine {
    std::size_t number;
    std::string text;
};

class ContentLines {
public:
    static constexpr std::size_t max_line_bytes = 16 << 20;

    /// Refuses a file that is not text, or has more than `limit_bytes`.
    ContentLines(const TextStream& stream, std::size_t limit_bytes);

    /// The next line that holds more than comments, blanks and separators.
    std::optional<TextLine> next();

    std::deque<TextLine> comments; ///< The last few comments before the first content line.

private:
    std::optional<std::string> next_raw();

    const TextStream& stream_;
    std::size_t limit_bytes_;
    std::string buffer_;
    std::size_t position_ = 0;
    std::size_t bytes_ = 0;
    std::size_t number_ = 0;
    bool ended_ = false;
    bool had_content_ = false;
};

} // namespace flmagen
