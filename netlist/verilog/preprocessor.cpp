#include "netlist/verilog/preprocessor.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/verilog/parser.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace flmagen::verilog {
namespace {

constexpr std::size_t max_macro_bytes = 1 << 26; ///< For all expansions together.
/// Each expansion counts this much on top of its text, so that empty macros reach the limit too.
constexpr std::size_t expansion_bytes = 16;

std::string_view take_front(std::string_view& text, std::size_t count) {
    const std::string_view taken = text.substr(0, count);
    text.remove_prefix(taken.size());
    return taken;
}

std::string_view take_word(std::string_view& text) {
    take_front(text, text.find_first_not_of(" \t"));
    return take_front(text, std::ranges::find_if_not(text, is_word_character) - text.begin());
}

/// The length of the comment, string or escaped name at the start, in which a backtick means
/// nothing; or else of the plain text there.
std::size_t inert_length(std::string_view text) {
    if (text.starts_with("//")) return text.find('\n');
    if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size()) + 2;
    if (text[0] == '\\') return text.find_first_of(" \t\n");
    if (text[0] != '"') return text.find_first_of("`/\\\"", 1);
    std::size_t end = 1;
    while (end < text.size() && text[end] != '"' && text[end] != '\n')
        end += text[end] == '\\' ? 2 : 1;
    return end + 1;
}

class Preprocessor {
public:
    explicit Preprocessor(Preprocessing given) : given_(std::move(given)) {}

    void read(const TextStream& stream, int depth) {
        std::error_code no_file;
        const std::filesystem::path path = std::filesystem::canonical(stream.name, no_file);
        if (!no_file && !seen_.insert(path).second) return;
        std::string text = read_all(stream, max_file_bytes);
        if (text.find('`') != std::string::npos) {
            Location at{stream.name, 1};
            text = expanded(text, at, depth);
        }
        sources.push_back({stream.name, std::move(text)});
    }

    std::deque<Source> sources;

private:
    struct Condition {
        std::size_t line;
        bool active;
        bool settled; ///< No later branch can be taken.
    };

    std::string expanded(std::string_view rest, Location& at, int depth) {
        if (depth > max_nesting)
            at.refuse("macros or includes nest deeper than the limit of {}", max_nesting);
        std::string result;
        std::vector<Condition> open;
        while (!rest.empty()) {
            const bool active = open.empty() || open.back().active;
            const std::string_view before = rest;
            const bool inert = rest[0] != '`';
            take_front(rest, inert ? inert_length(rest) : 1);
            if (!inert) {
                const std::string_view name = take_word(rest);
                if (!branch(name, rest, open, at) && active) result += obey(name, rest, at, depth);
            }
            const std::string_view passed = before.substr(0, before.size() - rest.size());
            const auto lines = static_cast<std::size_t>(std::ranges::count(passed, '\n'));
            at.line += lines;
            if (inert && active)
                result += passed;
            else
                result.append(lines, '\n');
        }
        if (!open.empty())
            Location{at.file, open.back().line}.refuse(
                "this condition has no `endif; is the file truncated?");
        return result;
    }

    /// Handles `ifdef, `ifndef, `elsif, `else and `endif. Returns false for any other directive.
    bool branch(std::string_view name, std::string_view& rest, std::vector<Condition>& open,
                const Location& at) const {
        if (name == "ifdef" || name == "ifndef")
            open.push_back({at.line, false, !open.empty() && !open.back().active});
        else if (name != "elsif" && name != "else" && name != "endif")
            return false;
        if (open.empty()) at.refuse("`{} has no `ifdef before it", name);
        if (name == "endif") {
            open.pop_back();
            return true;
        }
        const bool holds =
            name == "else" || given_.macros.contains(take_word(rest)) != (name == "ifndef");
        open.back().active = holds && !open.back().settled;
        open.back().settled |= holds;
        return true;
    }

    /// Carries out a directive or expands a macro, and returns the text that replaces it.
    std::string obey(std::string_view name, std::string_view& rest, const Location& at, int depth) {
        constexpr std::array bare = {"celldefine", "endcelldefine", "resetall",
                                     "nounconnected_drive"};
        constexpr std::array whole_line = {"timescale", "default_nettype", "line",
                                           "pragma",    "begin_keywords",  "end_keywords"};
        if (name == "define") {
            define(rest);
        } else if (name == "undef") {
            given_.macros.erase(std::string(take_word(rest)));
        } else if (name == "include") {
            include(rest, at, depth);
        } else if (std::ranges::count(whole_line, name) > 0) {
            take_front(rest, rest.find('\n'));
        } else if (const auto macro = given_.macros.find(name); macro != given_.macros.end()) {
            const std::string text = macro->second;
            if ((macro_bytes_ += text.size() + at.file.size() + expansion_bytes) > max_macro_bytes)
                at.refuse("macros expand to more than the limit of {} bytes", max_macro_bytes);
            Location inside = at;
            return expanded(text, inside, depth + 1);
        } else if (std::ranges::count(bare, name) == 0) {
            at.refuse("the macro {} is not defined; give it with --define", quote(name));
        }
        return " ";
    }

    void define(std::string_view& rest) {
        const std::string name(take_word(rest));
        std::string text;
        while (!rest.empty() && rest[0] != '\n' && !rest.starts_with("//")) {
            if (rest.starts_with("\\\n")) { // the definition goes on in the next line
                take_front(rest, 2);
                text += ' ';
            } else {
                text += take_front(rest, rest.starts_with("/*") ? inert_length(rest) : 1);
            }
        }
        given_.macros[name] = replace_all(std::string(trim(text)), "\n", " ");
    }

    void include(std::string_view& rest, const Location& at, int depth) {
        take_front(rest, rest.find_first_not_of(" \t"));
        const std::string_view quoted =
            rest.starts_with('"') ? take_front(rest, inert_length(rest)) : "";
        if (quoted.size() < 3 || !quoted.ends_with('"'))
            at.refuse("`include needs a file's name in quotes");
        if (depth >= max_nesting)
            at.refuse("includes nest deeper than the limit of {}", max_nesting);
        const std::filesystem::path name = quoted.substr(1, quoted.size() - 2);
        std::vector<std::string> folders = given_.include_folders;
        folders.insert(folders.begin(), std::filesystem::path(at.file).parent_path());
        folders.emplace_back();
        for (const std::string& folder : folders)
            if (std::error_code absent; is_regular_file(folder / name, absent))
                return read(open_text(folder / name), depth + 1);
        at.refuse("the included file {} is not found{}", quote(name.string()),
                  name.is_absolute() ? "" : "; name its folder with --include");
    }

    Preprocessing given_;
    std::set<std::filesystem::path> seen_;
    std::size_t macro_bytes_ = 0;
};

} // namespace

Preprocessing preprocessing_of(const std::vector<std::string>& defines,
                               const std::vector<std::string>& folders) {
    Preprocessing result{.include_folders = folders};
    for (const std::string& define : defines) {
        std::string_view rest = define;
        const std::string name(take_word(rest));
        if (name.empty() || is_digit(name[0]) || (!rest.empty() && rest[0] != '=') ||
            rest.find_first_of("\r\n") != std::string_view::npos || rest.ends_with('\\'))
            throw InputError("--define {} must be NAME or NAME=TEXT, on one line", quote(define));
        result.macros[name] = rest.empty() ? "1" : rest.substr(1);
    }
    for (const std::string& folder : folders)
        if (std::error_code absent; !std::filesystem::is_directory(folder, absent))
            throw InputError("--include {} is not a folder", quote(folder));
    return result;
}

std::deque<Source> preprocess(const std::vector<TextStream>& streams, const Preprocessing& given) {
    Preprocessor preprocessor(given);
    for (const TextStream& stream : streams) preprocessor.read(stream, 0);
    return std::move(preprocessor.sources);
}

} // namespace flmagen::verilog
