#include "flows/system/naming.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace flmagen {

std::string shell_word(const std::string& text) {
    const auto plain = [](char c) {
        return is_word_character(c) || std::string_view("-+.,/:").find(c) != std::string_view::npos;
    };
    return !text.empty() && std::ranges::all_of(text, plain)
               ? text
               : "'" + replace_all(text, "'", "'\\''") + "'";
}

std::string command_flags(const Arguments& flags) {
    std::string text;
    for (const auto& [name, value] : flags)
        text.insert(name == "unit" ? 0 : text.size(),
                    " --" + name + (value == "true" ? "" : " " + shell_word(value)));
    return text;
}

} // namespace flmagen
