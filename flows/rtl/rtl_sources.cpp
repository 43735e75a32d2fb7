#include "flows/rtl/rtl_sources.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/verilog/parser.hpp"

#include <algorithm>
#include <regex>
#include <set>

namespace flmagen {
namespace {

/// Starts the name of each of our files, and so keeps them apart from the links to the user's.
constexpr const char* own_prefix = "_flmagen_";
constexpr std::size_t longest_message = 400;

/// Yosys mistakes a bus that feeds its own higher bits for a loop, so that warning is off; real
/// loops are found later, at gate level. flmagen gives its own warnings for three-state drivers and
/// memories.
constexpr const char* message_rules =
    "logger -nowarn \"found logic loop\" -nowarn \"support for tri-state\" "
    "-werror \"multiple conflicting drivers\"\n";

bool is_system_verilog(std::filesystem::path file) {
    if (file.extension() == ".gz") file = file.stem();
    return file.extension() == ".sv" || file.extension() == ".svh";
}

/// The packages that a source file declares, found by a text search and not by parsing.
std::vector<std::string> packages_in(const std::string& text) {
    std::vector<std::string> names;
    for (std::size_t at = text.find("package"); at != std::string::npos;
         at = text.find("package", at + 1)) {
        if (at > 0 && !is_space(text[at - 1]) && text[at - 1] != ';') continue;
        std::vector<std::string> words = split(text.substr(at, text.find(';', at) - at), " \t\r\n");
        std::erase(words, "automatic");
        std::erase(words, "static");
        if (words.size() == 2 && words[0] == "package") names.push_back(words[1]);
    }
    return names;
}

/// The files in their given order, except that a package comes before the files that use it.
std::vector<std::size_t> packages_first(const std::vector<std::string>& texts) {
    std::vector<std::vector<std::string>> packages(texts.size());
    std::ranges::transform(texts, packages.begin(), packages_in);
    std::vector<std::size_t> order;
    std::vector<bool> seen(texts.size());
    const std::function<void(std::size_t)> add = [&](std::size_t file) {
        if (seen[file]) return;
        seen[file] = true;
        for (std::size_t other = 0; other < texts.size(); ++other)
            for (const std::string& name : packages[other])
                if (texts[file].find(name + "::") != std::string::npos ||
                    texts[file].find(name + " ::") != std::string::npos)
                    add(other);
        order.push_back(file);
    };
    for (std::size_t file = 0; file < texts.size(); ++file) add(file);
    return order;
}

/// The `src` attribute of the wire or cell that a message names along with its module. Falls back
/// to the module's own.
std::string source_named_in(const std::string& text, const rtlil::Design& design) {
    std::vector<std::string> words = split(text, " `:");
    for (std::string& word : words)
        word.resize(std::min(word.size(), word.find_last_not_of("'.,!") + 1));
    std::string source;
    for (const auto& [name, module] : design.modules) {
        const std::string bare = name.substr(name.starts_with('\\') ? 1 : 0);
        const bool named = std::ranges::count(words, name) + std::ranges::count(words, bare) > 0;
        if (named && source.empty()) source = module.source;
        for (std::string word : words) {
            if (word.starts_with('\\')) word.erase(0, 1);
            if (word.starts_with(bare + "."))
                word.erase(0, bare.size() + 1);
            else if (!named)
                continue;
            if (!word.starts_with('\\') && !word.starts_with('$')) word.insert(0, "\\");
            if (module.cells.contains(word)) return module.cells.at(word).source;
            if (module.wires.contains(word)) return module.wires.at(word).source;
        }
    }
    return source;
}

} // namespace

std::string placed(const Location& at, const std::string& text) {
    return at.line == 0 ? text : fmt::format("{}:{}: {}", at.file, at.line, text);
}

RtlSources::RtlSources(const std::vector<std::string>& files,
                       const verilog::Preprocessing& preprocessing)
    : files_(files) {
    for (const std::string& file : files) {
        texts_.push_back(read_all(open_text(file), verilog::max_file_bytes));
        write(fmt::format("source{}.v", texts_.size() - 1), texts_.back());
        folders_.push_back(std::filesystem::path(file).parent_path());
    }
    folders_.insert(folders_.end(), preprocessing.include_folders.begin(),
                    preprocessing.include_folders.end());
    folders_.emplace_back();
    for (std::size_t i = 0; i < folders_.size(); ++i)
        create_directory_symlink(absolute(folders_[i] / "."),
                                 workspace_.path() / fmt::format("{}folder{}", own_prefix, i));
    std::string macros;
    for (const auto& [name, text] : preprocessing.macros)
        macros += fmt::format("`define {} {}\n", name, text);
    write("macros.v", macros);
    link_data_files();
}

/// $readmemh looks in Yosys's working folder, so link there each file or folder that a string in
/// the sources may name.
void RtlSources::link_data_files() const {
    std::set<std::string> names;
    for (const std::string& text : texts_)
        for (std::size_t at = text.find('"'); at != std::string::npos;
             at = text.find('"', at + 1)) {
            if (trim(std::string_view(text).substr(0, at)).ends_with("`include")) continue;
            const std::size_t first = at + (text.compare(at + 1, 2, "./") == 0 ? 3 : 1);
            names.insert(text.substr(first, text.find_first_of("\"/\n", first) - first));
        }
    for (const std::string& name : names)
        for (const std::filesystem::path& folder : folders_)
            if (std::error_code ignored;
                !name.empty() && !name.starts_with(own_prefix) && exists(folder / name, ignored))
                create_symlink(absolute(folder / name), workspace_.path() / name, ignored);
}

bool RtlSources::mention(const std::string& word) const {
    return std::ranges::any_of(
        texts_, [&](const std::string& text) { return text.find(word) != std::string::npos; });
}

void RtlSources::write(const std::string& name, std::string_view text) const {
    workspace_.write(own_prefix + name, text);
}

std::string RtlSources::read(const std::string& name) const {
    return read_bytes(workspace_.path() / (own_prefix + name));
}

Completion RtlSources::run(const std::string& commands) const {
    write("script.ys", message_rules + replace_all(commands, "@", own_prefix));
    Completion yosys = run_program({tools::yosys.path(),
                                    {"-q", "-l", fmt::format("{}log", own_prefix), "-s",
                                     fmt::format("{}script.ys", own_prefix)},
                                    workspace_.path()});
    require_room(workspace_.path());
    return yosys;
}

Completion RtlSources::read_and_run(bool deferred, const std::string& commands) {
    const auto attempt = [&](bool all_system_verilog) {
        std::string script = "read_verilog @macros.v\nread_verilog @boxes.v\n";
        for (const std::size_t i : packages_first(texts_)) {
            script +=
                fmt::format("read_verilog -overwrite{}{} -I@folder{}", deferred ? " -defer" : "",
                            all_system_verilog || is_system_verilog(files_[i]) ? " -sv" : "", i);
            for (std::size_t other = files_.size(); other < folders_.size(); ++other)
                script += fmt::format(" -I@folder{}", other);
            script += fmt::format(" @source{}.v\n", i);
        }
        return run(script + commands);
    };
    Completion first = attempt(all_system_verilog_);
    if (first.exit_code == 0 || all_system_verilog_ ||
        std::ranges::all_of(files_, is_system_verilog))
        return first;
    const std::string log = read("log");
    Completion second = attempt(true);
    all_system_verilog_ = second.succeeded();
    if (all_system_verilog_) return second;
    write("log", log);
    return first;
}

bool RtlSources::has_system_verilog() const {
    return std::ranges::any_of(files_, is_system_verilog);
}

std::optional<Completion> RtlSources::read_with_slang_and_run(const std::vector<std::string>& words,
                                                              const std::string& commands) {
    // read_slang is built into a recent Yosys, and is a plugin for an older one.
    for (const std::string loading : {"", "plugin -i slang\n"}) {
        const Completion probe = run(loading + "help read_slang\n");
        if (!probe.succeeded() || read("log").find("--top") == std::string::npos) continue;
        write("slang.f", join(words, "\n") + "\n");
        std::string script =
            loading +
            "read_verilog @boxes.v\nread_slang --best-effort-hierarchy --single-unit --compat vcs "
            "--ignore-assertions --ignore-timing -Wnone -j 1 -f @slang.f";
        for (std::size_t i = 0; i < folders_.size(); ++i) script += fmt::format(" -I @folder{}", i);
        script += " @macros.v";
        for (const std::size_t i : packages_first(texts_)) script += fmt::format(" @source{}.v", i);
        return run(script + "\n" + commands);
    }
    return std::nullopt;
}

std::string RtlSources::in_user_terms(std::string text) const {
    for (std::size_t i = 0; i < folders_.size(); ++i) {
        if (i < files_.size())
            text = replace_all(text, fmt::format("{}source{}.v", own_prefix, i), files_[i]);
        text = replace_all(text, fmt::format("{}folder{}/", own_prefix, i),
                           (folders_[i] / "").string());
    }
    return text;
}

Location RtlSources::locate(const std::string& source) const {
    for (std::size_t at = source.find(own_prefix); at != std::string::npos;
         at = source.find(own_prefix, at + 1)) {
        const std::size_t colon = source.find(':', at);
        if (colon == std::string::npos) break;
        const std::string ours = source.substr(at, colon - at);
        const std::string digits =
            source.substr(colon + 1, source.find_first_not_of("0123456789", colon + 1) - colon - 1);
        const auto line = static_cast<std::size_t>(to_integer(digits).value_or(0));
        if (const std::string file = in_user_terms(ours); file != ours && line > 0)
            return {file, line};
    }
    return {files_[0]};
}

RtlSources::Message RtlSources::message(const std::string& line, std::string_view label,
                                        const rtlil::Design& design) const {
    static const std::regex derived(
        R"(\$paramod(\$[0-9a-f]+)?\\([^\\. ']+)(\\[^ .=]+=s?\d*'?\w*)*)");
    const std::string text = line.substr(line.find(label) + label.size(), longest_message);
    Location at = locate(line);
    if (at.line == 0) at = locate(source_named_in(text, design));
    return {at, in_user_terms(replace_all(
                    replace_all(std::regex_replace(text, derived, "$2"), "\\", ""), "`", "'"))};
}

/// Yosys gives no line for a file that it cannot open, so search the sources for its quoted name.
void RtlSources::place_missing_file(Message& error) const {
    const std::size_t closing = error.text.rfind('\'');
    if (closing == std::string::npos || closing == 0) return;
    const std::size_t first = error.text.rfind('\'', closing - 1) + 1;
    const std::string name = error.text.substr(first, closing - first);
    for (std::size_t i = 0; i < texts_.size(); ++i) {
        const std::size_t at = texts_[i].find('"' + name + '"');
        if (at == std::string::npos) continue;
        error.at = {files_[i],
                    static_cast<std::size_t>(std::ranges::count(texts_[i].substr(0, at), '\n')) +
                        1};
        if (!name.starts_with('/')) error.text += " Name its folder with --include";
        return;
    }
}

void RtlSources::require_success(const Completion& yosys, const rtlil::Design& design) const {
    if (yosys.succeeded()) return;
    // slang's diagnostics appear only in the log, before Yosys's final error message.
    const std::string logged = read("log");
    const bool by_slang = logged.find(": error: ") != std::string::npos;
    const std::string_view label = by_slang ? ": error: " : "ERROR: ";
    const std::vector<std::string> lines = split(by_slang ? logged : yosys.output, "\r\n");
    const auto line = std::ranges::find_if(
        lines, [&](const std::string& text) { return text.find(label) != std::string::npos; });
    if (line == lines.end()) tools::yosys.fail(yosys);
    Message error = message(*line, label, design);
    const bool from_parser = !by_slang && !line->starts_with(label) && error.at.line > 0;
    if (error.at.line == 0) place_missing_file(error);
    // If the error has no location, the last lines of the log may say what the pass was working on.
    const std::vector<std::string> log = split(logged, "\n");
    constexpr std::size_t recent_lines = 4;
    for (std::size_t back = 1; error.at.line == 0 && back <= std::min(recent_lines, log.size());
         ++back)
        error.at = locate(log[log.size() - back]);
    if (error.text.ends_with('.') || error.text.ends_with(':')) error.text.pop_back();
    if (from_parser && is_system_verilog(error.at.file))
        error.text +=
            ". If the code is valid, this is a limit of Yosys, which reads only part of "
            "SystemVerilog without its command read_slang. Set FLMAGEN_YOSYS to a Yosys that has "
            "it, such as conda-forge's package yosys, or convert the code with sv2v";
    throw InputError("{}", placed(error.at, "Yosys cannot synthesize the design: " + error.text));
}

void RtlSources::require_read(const Completion& yosys) const {
    try {
        require_success(yosys);
    } catch (const InputError& refusal) {
        throw UnreadRtl(refusal);
    }
}

std::vector<std::string> RtlSources::warnings(const std::string& output,
                                              const rtlil::Design& design) const {
    constexpr std::string_view label = "Warning: ";
    static const std::regex bit(R"( \[\d+\])");
    std::vector<std::string> found;
    std::set<std::string> seen; // without the index, so that a bus has one warning
    for (const std::string& line : split(output, "\r\n")) {
        if (line.find(label) == std::string::npos ||
            !seen.insert(std::regex_replace(line.substr(0, longest_message), bit, "")).second)
            continue;
        Message warning = message(line, label, design);
        if (warning.text.ends_with('.')) warning.text.pop_back();
        found.push_back(placed(warning.at, "Yosys says: " + warning.text));
    }
    return found;
}

} // namespace flmagen
