// The user's RTL files as Yosys gets them, and Yosys's messages as the user gets them.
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

/// Yosys sees only copies and links under names of ours, so no name of the user's is in a script.
class RtlSources {
public:
    RtlSources(const std::vector<std::string>& files, const verilog::Preprocessing& preprocessing);

    [[nodiscard]] const std::string& first_file() const { return files_[0]; }
    [[nodiscard]] bool mention(const std::string& word) const;
    /// In a script, the name of such a file has an @ before it.
    void write(const std::string& name, std::string_view text) const;
    [[nodiscard]] std::string read(const std::string& name) const;

    /// Reads the sources, and then runs the commands. Files that fail as Verilog are tried as
    /// SystemVerilog.
    Completion read_and_run(bool deferred, const std::string& commands);
    [[nodiscard]] Completion run(const std::string& commands) const;
    /// The same by `read_slang`, which gets these words besides the files. Nothing if this Yosys
    /// lacks that command.
    std::optional<Completion> read_with_slang_and_run(const std::vector<std::string>& words,
                                                      const std::string& commands);
    [[nodiscard]] bool has_system_verilog() const;

    /// The place that a `src` attribute stands for; the first file if it is none of the user's.
    [[nodiscard]] Location locate(const std::string& source) const;
    /// Throws if the run failed. `design` tells where the things are that a message names.
    void require_success(const Completion& yosys, const rtlil::Design& design = {}) const;
    /// The same for a run of `read_and_run`, whose refusal is an UnreadRtl.
    void require_read(const Completion& yosys) const;
    /// Each once, with its place.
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
    /// Each file's, those of --include, and the current one.
    std::vector<std::filesystem::path> folders_;
    bool all_system_verilog_ = false;
    Workspace workspace_;
};

/// "file:line: text"
std::string placed(const Location& at, const std::string& text);

} // namespace flmagen
