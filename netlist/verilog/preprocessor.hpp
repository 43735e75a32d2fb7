// A Verilog preprocessor: conditional compilation, macros and includes, as far as netlists use
// them.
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

/// Checks and parses the flags' values. Each define is NAME or NAME=TEXT, and each folder must
/// exist.
Preprocessing preprocessing_of(const std::vector<std::string>& defines,
                               const std::vector<std::string>& folders);

/// A preprocessed file, in which every line keeps its original number.
struct Source {
    std::string name;
    std::string text;
};

/// Macros take no arguments, and hold from one file to the next. An included file becomes a source
/// of its own, so it must hold whole modules. No file is read twice.
std::deque<Source> preprocess(const std::vector<TextStream>& streams, const Preprocessing& given);

} // namespace flmagen::verilog
