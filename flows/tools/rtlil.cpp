#include "flows/tools/rtlil.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <utility>

namespace flmagen::rtlil {
namespace {

using Words = std::vector<std::string>;

std::size_t number_after(const Words& words, const std::string& key, std::size_t otherwise) {
    const auto found = std::find(words.begin(), words.end() - 1, key);
    return found == words.end() - 1 ? otherwise
                                    : static_cast<std::size_t>(to_integer(found[1]).value_or(0));
}

void add_to_cell(Cell& cell, const Words& words, std::size_t line) {
    if (words.size() < 3) return;
    if (words[0] == "connect")
        cell.ports[words[1]] = {join({words.begin() + 2, words.end()}, " "), line};
    else if (words[0] == "parameter")
        cell.parameters[words[1]] = words.back();
}

/// If the line starts a cell, returns that cell; otherwise null.
Cell* add_to_module(Module& module, const Words& words, const Item& item) {
    if (words[0] == "cell") return &(module.cells[words.back()] = {item, words[1], {}, {}});
    if (words[0] == "wire")
        module.wires[words.back()] = {item, number_after(words, "width", 1),
                                      number_after(words, "input", 0) > 0};
    else if (words[0] == "memory")
        module.memories[words.back()] = {item, number_after(words, "width", 1),
                                         number_after(words, "size", 0)};
    else if (words[0] == "parameter")
        module.parameters.push_back(written_name(words[1]));
    else if (words[0] == "connect" && is_undefined(words.back()) && !words[1].starts_with('$'))
        module.undefined_ties.push_back(item.last_line);
    return nullptr;
}

} // namespace

Design::Design(const std::string& text) : lines(split(text, "\n")) {
    Module* module = nullptr;
    Cell* cell = nullptr;
    Module next; // collects the attributes that precede the next item
    for (std::size_t line = 0; line < lines.size(); ++line) {
        const Words words = split(lines[line], " ");
        const std::size_t indent = lines[line].find_first_not_of(' ');
        next.last_line = line;
        if (words.size() > 2 && words[0] == "attribute") {
            if (words[1] == "\\src") next.source = replace_all(words[2], "\"", "");
            next.is_black_box |= words[1] == "\\blackbox";
            next.is_top |= words[1] == "\\top";
            continue;
        }
        if (words.size() == 2 && words[0] == "module") {
            next.header_line = line;
            module = &(modules[words[1]] = next);
        } else if (words == Words{"end"}) {
            if (cell != nullptr) std::exchange(cell, nullptr)->last_line = line;
            if (indent == 0 && module != nullptr) module->last_line = line;
        } else if (cell != nullptr) {
            add_to_cell(*cell, words, line);
        } else if (module != nullptr && indent == 2 && words.size() > 1) {
            cell = add_to_module(*module, words, next);
        }
        next = {};
        next.first_line = line + 1;
    }
}

void Design::erase(const Item& item) {
    for (std::size_t line = item.first_line; line <= item.last_line; ++line) lines[line].clear();
}

std::string Design::text() const { return join(lines, "\n") + "\n"; }

bool is_undefined(const std::string& signal) {
    const std::size_t mark = signal.find('\'');
    return mark != std::string::npos && is_digit(signal[0]) &&
           signal.find_first_not_of("xz", mark + 1) == std::string::npos;
}

std::string written_name(const std::string& name) {
    const std::size_t first = name.find('\\') + 1;
    return name.substr(first,
                       name.starts_with('$') ? name.find('\\', first) - first : std::string::npos);
}

} // namespace flmagen::rtlil
