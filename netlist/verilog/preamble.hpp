// What stands before a module in its file.
#pragma once

#include "netlist/verilog/names.hpp"

namespace flmagen {

struct Preamble {
    std::string comment{};    ///< Any text, without the marks of a comment.
    std::string attributes{}; ///< A line of Verilog, or nothing.

    [[nodiscard]] std::string text() const {
        return line_comment(comment) + (comment.empty() ? "" : "\n") + attributes;
    }
};

} // namespace flmagen
