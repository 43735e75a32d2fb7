// Runs Yosys on the user's RTL files, and translates its messages back to the user's files and
// lines.
#pragma once

#include "base/error.hpp"
#include "flows/system/process.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/rtlil.hpp"
#include "netlist/verilog/preprocessor.hpp"

namespace flmagen {

/// Yosys's own front end could not read the sources.
struct UnreadRtl : InputError {
    explicit UnreadRtl(const InputError& cause) : InputError(cause) {}
};

/// Yosys sees only copies and links with generated names, so no user file name appears in a script.
class RtlSources {
public:
    RtlSources(const std::vector<std::string>& files, const verilog::Preprocessing& preprocessing);

    [[nodiscard]] const std::string& first_file() const { return files_[0]; }
    [[nodiscard]] bool mention(const std::string& word) const;
    /// Writes a scratch file. A script refers to it as @name.
    void write(const std::string& name, std::string_view text) const;
    [[nodiscard]] std::string read(const std::string& name) const;

    /// Reads the sources, and then runs the commands. Files that fail as Verilog are tried as
    /// SystemVerilog.
    Completion read_and_run(bool deferred, const std::string& commands);
    [[nodiscard]] Completion run(const std::string& commands) const;
    /// Like `read_and_run`, but with `read_slang`, which gets `words` as extra arguments. Returns
    /// nothing if this Yosys lacks that command.
    std::optional<Completion> read_with_slang_and_run(const std::vector<std::string>& words,
                                                      const std::string& commands);
    [[nodiscard]] bool has_system_verilog() const;

    /// The file and line that a `src` attribute refers to. Falls back to the first file if the
    /// attribute names none of the user's files.
    [[nodiscard]] Location locate(const std::string& source) const;
    /// Throws if the run failed. `design` is used to locate the wires and cells that the error
    /// names.
    void require_success(const Completion& yosys, const rtlil::Design& design = {}) const;
    /// Like `require_success`, for a run of `read_and_run`, but throws UnreadRtl.
    void require_read(const Completion& yosys) const;
    /// The warnings in Yosys's output, without duplicates, each with its file and line.
    [[nodiscard]] std::vector<std::string> warnings(const std::string& output,
                                                    const rtlil::Design& design) const;

private:
    struct Message {
        Location at;
        std::string text;
    };

    void link_data_files() const;
    [[nodiscard]] std::string in_user_terms(std::string text) const;
    [[nodiscard]] Message message(const std::string& line, std::string_view label,
                                  const rtlil::Design& design) const;
    void place_missing_file(Message& error) const;

    std::vector<std::string> files_;
    std::vector<std::string> texts_;
    /// The search folders: each source file's folder, those of --include, and the current folder.
    std::vector<std::filesystem::path> folders_;
    bool all_system_verilog_ = false;
    Workspace workspace_;
};

/// "file:line: text"
std::string placed(const Location& at, const std::string& text);

} // namespace flmagen
