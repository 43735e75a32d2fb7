#include "flows/power/hints.hpp"

#include "base/input.hpp"
#include "base/text.hpp"

namespace flmagen {

HeaderHints read_header_hints(const std::filesystem::path& file) {
    HeaderHints hints;
    std::string head;
    if (is_regular_file(file)) open_text(file).append(head);
    if (head.find("\n// Made by flmagen ") == std::string::npos) return hints;
    for (const std::string& line : split(head, "\r\n")) {
        if (!line.starts_with("// ")) break;
        const std::vector<std::string> words = split(line, " ");
        if (line.starts_with("// Input range: ")) hints.ranges.push_back(words.back());
        if (line.starts_with("// Paths from the registers hold_ff* take ") && words.size() > 7)
            hints.multi_cycle = {"hold", static_cast<int>(std::clamp<std::int64_t>(
                                             to_integer(words[7]).value_or(1), 1, 1000))};
    }
    return hints;
}

} // namespace flmagen
