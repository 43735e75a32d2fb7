// The Tcl scripts in this folder run inside OpenSTA. sdc_sandbox.tcl describes the files through
// which they talk to flmagen.
#include "flows/constraints/sdc_evaluation.hpp"

#include "base/files.hpp"
#include "base/input.hpp"
#include "base/text.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/tool.hpp"
#include "liberty/outline.hpp"
#include "netlist/verilog/outline.hpp"

#include <charconv>
#include <span>

namespace flmagen {
namespace {

namespace fs = std::filesystem;

constexpr const char* script =
#include "sdc_commands.tcl.inc"
#include "sdc_queries.tcl.inc"
#include "sdc_sandbox.tcl.inc"
    "flmagen::main\n";

constexpr struct SdcLimits {
    std::size_t file_bytes = std::size_t{1} << 28;
    std::size_t files = 256;
    /// A file with a command for each of 100,000 nets takes a few seconds, so a run longer than
    /// this is taken to be an endless loop.
    double seconds = 30;
    std::size_t memory_bytes = std::size_t{1} << 30;
    // Both limits grow with the design, by several times what OpenSTA needs to link and search it.
    double seconds_per_cell = 5e-4;
    std::size_t bytes_per_cell = 16 << 10;
    std::size_t warnings = 20; ///< More would bury the result.
    std::size_t message_bytes = 300;
} limits;

std::string decoded(std::string_view text) {
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i) {
        unsigned code = static_cast<unsigned char>(text[i]);
        if (code == '%' && i + 2 < text.size()) {
            std::from_chars(&text[i + 1], &text[i + 1] + 2, code, 16);
            i += 2;
        }
        plain += static_cast<char>(code);
    }
    return plain;
}

std::vector<NamedObject> objects_in(std::string_view list) {
    std::vector<NamedObject> objects;
    for (const std::string& word : split(list, " ")) {
        std::string_view name = word;
        const std::string type(take_until(name, ":"));
        objects.push_back(
            {type, type == "clock" ? decoded(name) : replace_all(decoded(name), "\\", "")});
    }
    return objects;
}

bool lies_under(const fs::path& file, const fs::path& folder) {
    std::error_code missing;
    const fs::path root = canonical(folder / ".", missing);
    return !missing && std::ranges::mismatch(root, file).in1 == root.end();
}

class Evaluation {
public:
    Evaluation(const SdcRequest& request, const Netlist& design,
               const std::map<std::string, std::string>& pin_synonyms)
        : request_(request),
          seconds_(limits.seconds +
                   limits.seconds_per_cell * static_cast<double>(design.instances.size())),
          memory_bytes_(limits.memory_bytes + limits.bytes_per_cell * design.instances.size()) {
        std::string variables;
        for (const std::string& variable : request.variables) {
            const std::size_t equals = variable.find('=');
            if (equals == 0 || equals == std::string::npos)
                throw InputError("--env {} must be NAME=VALUE", quote(variable));
            variables += (variables.empty() ? "" : std::string(1, '\0')) +
                         std::string(variable).replace(equals, 1, 1, '\0');
        }
        std::string synonyms;
        for (const auto& [name, generic] : pin_synonyms) synonyms += name + " " + generic + " ";
        workspace_.write("variables.txt", variables);
        workspace_.write("generic_pins.txt", synonyms);
        workspace_.write("top.txt", verilog::outline_name(design.name));
        workspace_.write("outline.v", *design.outline);
        workspace_.write("outline.lib", liberty::write_outline(*design.library));
        workspace_.write("evaluate.tcl", script);
        supply("", request.file, "");
    }

    EvaluatedSdc run() {
        for (double spent_s = 0;;) {
            const Completion completion =
                run_program({.program = tools::opensta.path(),
                             .arguments = {"-no_splash", "-no_init", "-exit", "evaluate.tcl"},
                             .folder = workspace_.path(),
                             .limit_s = seconds_ - spent_s,
                             .limit_bytes = memory_bytes_});
            require_room(workspace_.path());
            spent_s += completion.seconds;
            if (read_result(completion)) return std::move(result_);
        }
    }

private:
    /// Hands the script a file, or the reason for refusing it. The script looks it up by `key`: the
    /// number of the file that sources it, and the name used there.
    void supply(const std::string& key, const std::string& path, const std::string& refusal) {
        const std::size_t number = files_.size();
        files_.push_back(refusal.empty() ? path : "");
        workspace_.write(fmt::format("name{}.txt", number),
                         key + '\0' + (path.empty() ? "" : fs::absolute(path).string()) + '\0' +
                             refusal);
        if (refusal.empty())
            workspace_.write(fmt::format("text{}.txt", number),
                             read_all(open_text(path), limits.file_bytes));
    }

    void supply_sourced(std::size_t asker, const std::string& name, const Location& at) {
        if (files_.size() == limits.files)
            at.refuse("the script asks for more than the limit of {} files", limits.files);
        std::vector<fs::path> allowed = {fs::absolute(request_.file).parent_path()};
        allowed.insert(allowed.end(), request_.include_folders.begin(),
                       request_.include_folders.end());
        std::vector<fs::path> searched = allowed;
        searched.insert(searched.begin(), fs::path(files_[asker]).parent_path());
        searched.emplace_back();
        const std::string key = fmt::format("{} {}", asker, name);
        for (const fs::path& folder : searched) {
            std::error_code missing;
            const fs::path file = canonical(folder / name, missing);
            if (!missing && is_regular_file(file) &&
                std::ranges::any_of(allowed,
                                    [&](const fs::path& root) { return lies_under(file, root); }))
                return supply(key, (folder / name).string(), "");
        }
        supply(key, "",
               fmt::format("cannot source {}: there is no such file beside the SDC file or "
                           "under a folder of --include",
                           quote(name)));
    }

    void add_command(const Location& at, const std::vector<std::string>& fields) {
        NamedCommand& command = result_.commands.emplace_back(NamedCommand{at, fields.at(3)});
        for (std::string_view field : std::span(fields).subspan(4)) {
            NamedCommand::Argument& argument = command.arguments.emplace_back(
                NamedCommand::Argument{std::string(take_until(field, " "))});
            if (take_until(field, " ") == "objects")
                argument.objects = objects_in(field);
            else
                argument.text = decoded(field);
        }
    }

    void add_clock(const std::vector<std::string>& fields) {
        const auto time_ps = [&](std::size_t i) { return to_real(fields.at(i)).value_or(0); };
        result_.clocks.push_back({decoded(fields.at(3)), time_ps(4), time_ps(5), time_ps(6),
                                  objects_in(fields.size() > 7 ? fields[7] : "")});
    }

    /// Gives each distinct warning once, at the first line that causes it.
    void warn(const Location& at, const std::string& text) {
        if (warned_.insert(text).second && warned_.size() <= limits.warnings)
            result_.warnings.push_back(fmt::format("{}:{}: {}", at.file, at.line, text));
    }

    [[noreturn]] void refuse_unfinished(const Completion& completion, const Location& at) const {
        if (completion.timed_out)
            at.refuse("the script runs for longer than the limit of {:.0f} s", seconds_);
        if (at.line == 0) tools::opensta.fail(completion);
        const std::string said = lower_case(completion.output);
        if (said.find("alloc") != std::string::npos || said.find("max size") != std::string::npos ||
            said.find("memory") != std::string::npos)
            at.refuse("the script needs more than the limit of {} MB of memory",
                      memory_bytes_ >> 20);
        at.refuse("OpenSTA {} on this command", completion.signal != 0 ? "crashed" : "stopped");
    }

    void finish(const std::vector<std::pair<Location, std::string>>& unmatched) {
        if (warned_.size() > limits.warnings)
            result_.warnings.push_back(fmt::format("{} has {} more warnings", request_.file,
                                                   warned_.size() - limits.warnings));
        if (!unmatched.empty())
            result_.warnings.push_back(fmt::format(
                "{}:{}: the design has nothing that {} names{}", unmatched[0].first.file,
                unmatched[0].first.line, quote(unmatched[0].second),
                unmatched.size() > 1
                    ? fmt::format(", and {} more names match nothing", unmatched.size() - 1)
                    : ""));
        if (result_.commands.empty() && result_.warnings.empty())
            result_.warnings.push_back(request_.file +
                                       " is empty or has only comments, so it has no effect");
        std::ranges::remove_copy(files_, std::back_inserter(result_.files), "");
    }

    /// Returns false if the script asked for another file, and so must be run again.
    bool read_result(const Completion& completion) {
        result_ = {};
        warned_.clear();
        std::vector<std::pair<Location, std::string>> unmatched;
        std::set<std::string> unmatched_names;
        Location at{request_.file};
        const fs::path file = workspace_.path() / "result.txt";
        const std::string text = exists(file) ? read_bytes(file) : "";
        // A run that was stopped may have left half a line.
        for (std::string_view rest = std::string_view(text).substr(0, text.rfind('\n') + 1);
             !rest.empty();) {
            const std::vector<std::string> fields = split(take_until(rest, "\n"), "\t");
            const auto number = static_cast<std::size_t>(to_integer(fields.at(1)).value_or(0));
            at = {files_.at(number),
                  static_cast<std::size_t>(to_integer(fields.at(2)).value_or(0))};
            const std::string& kind = fields[0];
            const std::string value = fields.size() > 3 ? decoded(fields[3]) : "";
            const std::string message =
                join(split(value, "\r\n"), " ").substr(0, limits.message_bytes);
            if (kind == "command") add_command(at, fields);
            if (kind == "clock") add_clock(fields);
            if (kind == "warning") warn(at, message);
            if (kind == "idle") warn(at, message + " has no effect");
            if (kind == "unmatched" && unmatched_names.insert(value).second)
                unmatched.emplace_back(at, value);
            if (kind == "error")
                at.refuse("{}{}", message,
                          !unmatched.empty() && message.ends_with("that the design has")
                              ? "; it lacks " + quote(unmatched.back().second)
                              : "");
            if (kind == "needs") supply_sourced(number, value, at);
            if (kind == "done") finish(unmatched);
            if (kind == "needs" || kind == "done") return kind == "done";
        }
        refuse_unfinished(completion, at);
    }

    const SdcRequest& request_;
    double seconds_;
    std::size_t memory_bytes_;
    Workspace workspace_;
    std::vector<std::string> files_; ///< Paths by file number; empty for a refused file.
    std::set<std::string> warned_;
    EvaluatedSdc result_;
};

} // namespace

EvaluatedSdc evaluate_sdc(const SdcRequest& request, const Netlist& design,
                          const std::map<std::string, std::string>& pin_synonyms) {
    return Evaluation(request, design, pin_synonyms).run();
}

} // namespace flmagen
