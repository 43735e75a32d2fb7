// Verilog's conditions, macros and includes, as far as netlists use them.
#pragma once

#include "base/input.hpp"

#include <deque>
#include <map>
#include <vector>

namespace flmagen::verilog {

/// What --define and --include give.
struct Preprocessing {
    std::map<std::string, std::string, std::less<>> macros{};
    std::vector<std::string> include_folders{};
};

/// From NAME or NAME=TEXT, and folders that must exist.
Preprocessing preprocessing_of(const std::vector<std::string>& defines,
                               const std::vector<std::string>& folders);

/// Every line keeps its number.
struct Source {
    std::string name;
    std::string text;
};

/// Macros take no arguments, and hold from one file to the next. An included file becomes a source
/// of its own, so it must hold whole modules. No file is read twice.
std::deque<Source> preprocess(const std::vector<TextStream>& streams, const Preprocessing& given);

} // namespace flmagen::verilog
