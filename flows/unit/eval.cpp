// Standard input is parsed in batches of the lines that arrive together. Each batch is read as a
// vector file, with the stream's first lines put in front of it. Those lines determine the header,
// the separator, and which columns hold reals.
#include "flows/unit/eval.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

namespace flmagen {
namespace {

constexpr std::size_t batch_bytes = 1 << 20;
constexpr std::size_t context_lines = 32; ///< More than any title and header take.
constexpr std::size_t most_batch_warnings = 8;
constexpr const char* input_name = "standard input";

/// The value of y, and then the flags beside it.
std::string result_line(const Unit& unit, const Values& results, bool json) {
    const PortSpec& y = unit.results[0];
    std::string line = json ? fmt::format(R"({{"y": "{}", "value": "{}")",
                                          y.hexadecimal(results[0]), y.format->decimal(results[0]))
                            : y.hexadecimal(results[0]) + " " + y.format->decimal(results[0]);
    for (std::size_t i = 1; i < results.size(); ++i) {
        if (json) line += fmt::format(R"(, "{}": {})", unit.results[i].name, results[i] != 0);
        if (!json && results[i] != 0) line += " " + unit.results[i].name;
    }
    return line;
}

/// The word of each output of a user's module.
std::string outputs_line(const Unit& unit, const Values& results, bool json) {
    if (!json) return describe(unit.results, results);
    std::vector<std::string> entries(results.size());
    for (std::size_t i = 0; i < results.size(); ++i)
        entries[i] = fmt::format(R"("{}": "{}")", unit.results[i].name,
                                 unit.results[i].hexadecimal(results[i]));
    return "{" + join(entries, ", ");
}

void print_result(const Unit& unit, const Values& operands, Notation notation) {
    const bool json = notation == Notation::json;
    const std::string line =
        (unit.source ? outputs_line : result_line)(unit, unit.evaluate(operands), json);
    if (std::fputs((line + (json ? "}\n" : "\n")).c_str(), stdout) < 0)
        throw RunError("cannot write to standard output");
}

/// Blocks until there is input, and appends all that is available. Returns false at end of file.
bool read_available(std::string& text) {
    std::array<char, 1 << 16> piece{};
    pollfd input{STDIN_FILENO, POLLIN, 0};
    const std::size_t before = text.size();
    for (int wait_ms = -1; text.size() - before < batch_bytes && poll(&input, 1, wait_ms) > 0;
         wait_ms = 0) {
        const ssize_t count = read(STDIN_FILENO, piece.data(), piece.size());
        if (count < 0) throw InputError("cannot read standard input");
        if (count == 0) return false;
        text.append(piece.data(), count);
    }
    if (text.size() > max_vector_file_bytes)
        throw InputError("standard input is larger than the limit of {} bytes",
                         max_vector_file_bytes);
    return true;
}

/// Gzip and UTF-16 cannot be taken a line at a time.
bool is_plain(const std::string& text) {
    return text.find('\0') == std::string::npos && !text.starts_with("\x1f\x8b");
}

/// Whether the last line starts as a value does, and so is no title, header or comment.
bool ends_with_values(const std::string& text) {
    const std::vector<std::string> lines = split(text, "\r\n");
    const std::vector<std::string> words = lines.empty() ? lines : split(lines.back(), " \t,;|\"");
    return !words.empty() && !words[0].starts_with('#') && looks_like_value(words[0]) &&
           !is_numbered_header(lines.back());
}

class Conversation {
public:
    Conversation(const Unit& unit, Notation notation, Console& console)
        : unit_(unit), notation_(notation), console_(console) {}

    [[nodiscard]] bool begun() const { return !context_.empty(); }

    void answer(const std::string& lines) {
        const VectorFile file = read_batch(lines);
        const bool marked = marks_vectors(unit_, file);
        for (std::size_t i = context_rows_; i < file.rows.size(); ++i) {
            const Values row = file.rows[i];
            pending_.insert(pending_.end(), row.begin(), row.begin() + std::ssize(unit_.operands));
            if (marked ? row.back() != 0
                       : pending_.size() == unit_.kind->terms() * unit_.operands.size())
                finish();
        }
        std::fflush(stdout);
        remember(lines, file.rows.size() + file.idle_rows > context_rows_ + context_idle_rows_);
    }

    /// Prints the result of the pending operation, if there is one.
    void finish() {
        if (!pending_.empty()) print_result(unit_, std::exchange(pending_, {}), notation_);
    }

private:
    [[nodiscard]] VectorFile rows_of(const std::string& text) const {
        return read_rows(unit_, text_stream(input_name, text));
    }

    VectorFile read_batch(const std::string& lines) {
        try {
            VectorFile file = rows_of(context_ + lines);
            if (file.warnings.size() <= context_warnings_ || warned_ >= most_batch_warnings)
                return file;
        } catch (const InputError&) {
            // It is thrown again below, with the right line number.
        }
        VectorFile file = rows_of(
            context_ + std::string(lines_ - std::ranges::count(context_, '\n'), '\n') + lines);
        for (std::size_t i = context_warnings_; i < file.warnings.size(); ++i, ++warned_)
            console_.warn(file.warnings[i]);
        return file;
    }

    void remember(const std::string& lines, bool has_rows) {
        lines_ += std::ranges::count(lines, '\n');
        if (!has_rows || (begun() && has_real_)) return;
        std::string added;
        std::size_t count = 0;
        for (std::size_t start = 0; start < lines.size(); start = lines.find('\n', start) + 1) {
            const std::string line = lines.substr(start, lines.find('\n', start) - start) + "\n";
            const bool real = !has_real_ && is_written_as_real(line) && ends_with_values(line);
            if (real || (!begun() && count < context_lines)) added += line;
            count += ends_with_values(line) ? 1 : 0;
            has_real_ |= real;
        }
        if (added.empty()) return;
        const VectorFile file = rows_of(context_ += added);
        context_rows_ = file.rows.size();
        context_idle_rows_ = file.idle_rows;
        context_warnings_ = file.warnings.size();
    }

    const Unit& unit_;
    Notation notation_;
    Console& console_;
    std::string context_;
    std::size_t context_rows_ = 0;
    std::size_t context_idle_rows_ = 0;
    std::size_t context_warnings_ = 0;
    bool has_real_ = false;
    std::size_t lines_ = 0; ///< Answered so far.
    std::size_t warned_ = 0;
    Values pending_;
};

} // namespace

void print_results(const Unit& unit, const Operations& operations, Notation notation) {
    for (std::size_t i = 0; i < operations.size(); ++i)
        print_result(unit, operations[i].words, notation);
}

void answer_standard_input(const Unit& unit, Notation notation, Console& console) {
    struct stat input {};
    if (fstat(STDIN_FILENO, &input) == 0 && S_ISREG(input.st_mode))
        return print_results(unit, read_operations(unit, open_standard_input(), console), notation);
    if (isatty(STDIN_FILENO) != 0)
        console.note("reading operands from the terminal; end with Ctrl-D");
    Conversation conversation(unit, notation, console);
    std::string text;
    while (read_available(text)) {
        const std::size_t end = text.rfind('\n') + 1;
        if (end == 0 ||
            !(conversation.begun() || (is_plain(text) && ends_with_values(text.substr(0, end)))))
            continue;
        conversation.answer(text.substr(0, end));
        text.erase(0, end);
    }
    if (!conversation.begun())
        return print_results(unit, read_operations(unit, text_stream(input_name, text), console),
                             notation);
    conversation.answer(text + "\n");
    conversation.finish();
}

} // namespace flmagen
