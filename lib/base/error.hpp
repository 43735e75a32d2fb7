// The two ways in which a command fails, each with its own exit code.
#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace flmagen {

/// Bad usage or input: exit code 2.
class InputError : public std::invalid_argument {
public:
    template <class... Args>
    explicit InputError(fmt::format_string<Args...> text, Args&&... args)
        : std::invalid_argument(fmt::format(text, std::forward<Args>(args)...)) {}
};

/// A file cannot be read or written. The failure may be temporary, so a retry may succeed.
class FileError : public InputError {
public:
    using InputError::InputError;
};

/// A run failed on good input, as when results mismatch, timing is missed or a tool fails: exit
/// code 1.
class RunError : public std::runtime_error {
public:
    template <class... Args>
    explicit RunError(fmt::format_string<Args...> text, Args&&... args)
        : std::runtime_error(fmt::format(text, std::forward<Args>(args)...)) {}
};

/// A place in a user's file.
struct Location {
    std::string file;
    std::size_t line = 0; ///< 0 if no one line is at fault.

    template <class... Args>
    [[noreturn]] void refuse(fmt::format_string<Args...> text, Args&&... args) const {
        throw InputError("{}{}: {}", file, line == 0 ? "" : ":" + std::to_string(line),
                         fmt::format(text, std::forward<Args>(args)...));
    }
};

} // namespace flmagen
