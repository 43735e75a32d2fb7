#include "flows/unit/operations.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen {
namespace {

std::string refusal_of(const Unit& unit, const Values& operands) {
    for (std::size_t i = 0; unit.refusal && i < unit.operands.size(); ++i)
        if (const std::string reason = unit.refusal(i, operands[i]); !reason.empty())
            return describe({unit.operands[i]}, {operands[i]}) + " " + reason;
    return "";
}

/// A vector ends at a row whose extra value is set, if rows are `marked`, and else after N rows.
std::vector<Values> gathered(const Unit& unit, const std::vector<Values>& rows, bool marked) {
    std::vector<Values> operations(1);
    for (const Values& row : rows) {
        Values& operands = operations.back();
        operands.insert(operands.end(), row.begin(), row.begin() + std::ssize(unit.operands));
        const bool ends = marked ? row.back() != 0 : operands.size() == unit.kind->terms() * unit.operands.size();
        if (ends && &row != &rows.back()) operations.emplace_back();
    }
    return operations;
}

} // namespace

std::vector<Values> read_operations(const Unit& unit, const TextStream& stream, Console& console) {
    std::vector<PortSpec> ports = unit.operands;
    if (unit.kind->accumulates()) ports.push_back({.name = "last", .optional = true});
    VectorFile file = read_vectors(stream, ports, {"y", "overflow"});
    for (const std::string& warning : file.warnings) console.warn(warning);
    for (std::size_t i = 0; i < file.rows.size(); ++i)
        if (const std::string reason = refusal_of(unit, file.rows[i]); !reason.empty())
            Location{stream.name, file.lines[i]}.refuse("{}", reason);
    return gathered(unit, file.rows, ports.size() > unit.operands.size() && file.given.back());
}

std::vector<Values> parse_operations(const Unit& unit, const std::vector<std::string>& words) {
    std::size_t count = unit.operands.size();
    if (unit.operands.back().optional && words.size() == count - 1) --count;
    if (words.size() % count != 0) {
        std::vector<std::string> names;
        for (const PortSpec& port : unit.operands) names.push_back(port.name);
        throw InputError("{} takes its operands in groups of {} ({}), and {} were given", unit.name,
                         count, join(names, ", "), words.size());
    }
    std::vector<Values> operations(words.size() / count,
                                   Values(unit.operands.size()));
    std::vector<bool> reals(count); // as in a file, a whole number among reals is a real
    for (std::size_t i = 0; i < words.size(); ++i)
        reals[i % count] = reals[i % count] || is_written_as_real(words[i]);
    for (std::size_t i = 0; i < words.size(); ++i)
        operations[i / count][i % count] =
            unit.operands[i % count].parse(words[i], reals[i % count]);
    for (const Values& operands : operations)
        if (const std::string reason = refusal_of(unit, operands); !reason.empty())
            throw InputError("{}", reason);
    return gathered(unit, operations, false);
}

std::string evaluate(const Unit& unit, const std::vector<Values>& operations) {
    const PortSpec& y = unit.results[0];
    std::string text;
    for (const Values& operands : operations) {
 const Values results = unit.model(operands);
text += y.hexadecimal(results[0]) + " " + y.decimal(results[0]);
        for (std::size_t i = 1; i < results.size(); ++i)
            text += results[i] != 0 ? " " + unit.results[i].name : "";
        text += "\n";
    }
    return text;
}

} // namespace flmagen
