#include "liberty/state_table.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <stdexcept>

namespace flmagen::liberty {
namespace {

/// Keeps the sum of products within an expression's limit.
constexpr std::size_t max_table_inputs = 6;

[[noreturn]] void refuse_table() {
    throw std::domain_error("its statetable is not that of one plain latch");
}

/// The next state for these input bits: 'L', 'H', or 'N' for no change. The first matching row
/// wins. A row with L/H stands for two rows, one with all the left levels and one with all the
/// right.
char next_level(const std::vector<std::vector<std::string>>& rows, std::size_t inputs,
                unsigned bits) {
    for (const std::vector<std::string>& row : rows)
        for (const bool right : {false, true}) {
            const auto level = [&](const std::string& entry) {
                return right ? entry.back() : entry.front();
            };
            bool fits = true;
            for (std::size_t i = 0; i < inputs; ++i)
                fits =
                    fits && (row[i] == "-" || level(row[i]) == ((bits >> i & 1) != 0 ? 'H' : 'L'));
            if (fits) return level(row.back());
        }
    refuse_table();
}

/// Takes the columns of a second node out of a row, if that node is the inverse of the first.
void drop_inverse_node(std::vector<std::string>& row, std::size_t inputs) {
    if (row.size() != inputs + 4 || row[inputs + 1] != "-") refuse_table();
    std::string inverse = row[inputs + 2];
    for (char& level : inverse) level = level == 'L' ? 'H' : level == 'H' ? 'L' : level;
    if (row.back() != inverse) refuse_table();
    row.pop_back();
    row.erase(row.end() - 2);
}

} // namespace

LatchFunctions latch_of(const Statement& statetable) {
    const std::size_t nodes =
        statetable.values.size() == 2 ? split(statetable.values[1], " ,").size() : 0;
    if (nodes != 1 && nodes != 2) refuse_table();
    const std::vector<std::string> inputs = split(statetable.value(), " ,");
    if (inputs.size() > max_table_inputs) refuse_table();
    const auto is_level = [](const std::string& entry) {
        return entry == "L" || entry == "H" || entry == "-" || entry == "L/H" || entry == "H/L";
    };
    std::vector<std::vector<std::string>> rows;
    for (const std::string& line : split(statetable.text("table"), ",")) {
        std::vector<std::string> row = split(line, " \t\n\\:");
        if (row.empty()) continue;
        if (nodes == 2) drop_inverse_node(row, inputs.size());
        if (row.size() != inputs.size() + 2 || row[inputs.size()] != "-" ||
            !std::all_of(row.begin(), row.end() - 1, is_level) || row.back() == "-" ||
            (row.back() != "N" && !is_level(row.back())))
            refuse_table();
        rows.push_back(row);
    }
    std::string next;
    for (unsigned bits = 0; bits < 1U << inputs.size(); ++bits)
        next += next_level(rows, inputs.size(), bits);
    const auto literal = [&](std::size_t i, unsigned bits) {
        return ((bits >> i & 1) != 0 ? "" : "!") + inputs[i];
    };
    for (std::size_t clock = 0; clock < inputs.size(); ++clock) {
        const unsigned open = next[0] == 'N' ? 1U << clock : 0;
        bool decides = true;
        std::string data = "0";
        for (unsigned bits = 0; bits < next.size(); ++bits) {
            decides = decides && (next[bits] != 'N') == ((bits & 1U << clock) == open);
            if (next[bits] != 'H') continue;
            data += " | 1";
            for (std::size_t i = 0; i < inputs.size(); ++i)
                data += i == clock ? "" : " & " + literal(i, bits);
        }
        if (decides) return {literal(clock, open), data};
    }
    refuse_table();
}

} // namespace flmagen::liberty
