// The comment and the attributes that are written before a module.
#pragma once

#include "netlist/verilog/names.hpp"

namespace flmagen {

struct Preamble {
    std::string comment{};    ///< Plain text, without the leading slashes.
    std::string attributes{}; ///< A line of Verilog, or nothing.

    [[nodiscard]] std::string text() const {
        return line_comment(comment) + (comment.empty() ? "" : "\n") + attributes;
    }
};

} // namespace flmagen
