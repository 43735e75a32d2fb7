// Starts other programs, without a shell.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace flmagen {

/// Empty if the variable is not set.
std::string environment_variable(const char* name);

/// A name with a slash is a path, and any other is looked for on PATH. The result is absolute.
std::optional<std::filesystem::path> find_program(const std::string& name);

std::filesystem::path own_program();

struct Command {
    std::filesystem::path program;
    std::vector<std::string> arguments;
    std::filesystem::path folder{};         ///< Its working folder, and its TMPDIR.
    std::vector<std::string> environment{}; ///< NAME=value; overrides inherited variables.
    std::optional<double> limit_s{};
    bool capture_errors = true; ///< Whether standard error joins the output, or stays apart.
    std::optional<std::size_t> limit_bytes{}; ///< The limit on its address space.
};

struct Completion {
    int exit_code = 0;
    int signal = 0;
    bool timed_out = false;
    std::string output;
    std::string errors;
    double seconds = 0;
    long peak_kib = 0;

    [[nodiscard]] bool succeeded() const { return exit_code == 0 && signal == 0; }
};

/// Runs a program to completion. The program and its child processes are killed when this returns,
/// or when flmagen is interrupted.
Completion run_program(const Command& command);

/// Starts a program, and returns a function that appends the next chunk of its standard output to a
/// string. The program blocks while its output is not read, and is killed when the last copy of the
/// function is destroyed. At the end of the output the function calls `finish`, with the standard
/// error in `Completion::output`, and returns false.
std::function<bool(std::string&)> stream_program(const Command& command,
                                                 std::function<void(const Completion&)> finish);

} // namespace flmagen
