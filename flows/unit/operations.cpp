#include "flows/unit/operations.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <set>

namespace flmagen {
namespace {

std::string refusal_of(const Unit& unit, const Values& operands) {
    for (std::size_t i = 0; i < unit.operands.size(); ++i)
        if (const std::string reason = unit.refusal(i, operands[i]); !reason.empty())
            return describe({unit.operands[i]}, {operands[i]}) + " " + reason;
    return "";
}

} // namespace

Operations::Operations(const Unit& unit, PackedValues rows, bool marked, std::deque<double> reals)
    : rows_(std::move(rows)), reals_(std::move(reals)), operands_(std::ssize(unit.operands)),
      length_(unit.kind->terms()) {
    for (std::size_t row = 0; marked && row < terms(); ++row)
        if (row + 1 == terms() || rows_[row].back() != 0)
            ends_.push_back(static_cast<std::uint32_t>(row + 1));
}

Operation Operations::operator[](std::size_t index) const {
    const auto end_of = [&](std::size_t i) {
        return ends_.empty() ? std::min(terms(), (i + 1) * length_) : std::size_t{ends_[i]};
    };
    Operation operation;
    for (std::size_t row = index == 0 ? 0 : end_of(index - 1); row < end_of(index); ++row) {
        Values values = rows_[row];
        std::move(values.begin(), values.begin() + operands_, std::back_inserter(operation.words));
        for (std::ptrdiff_t i = 0; i < operands_ && !reals_.empty(); ++i)
            operation.reals.push_back({reals_[row * values.size() + i]});
    }
    return operation;
}

VectorFile read_rows(const Unit& unit, const TextStream& stream) {
    std::vector<PortSpec> ports = unit.operands;
    if (unit.kind->accumulates()) ports.push_back(PortSpec("last").as_optional());
    OtherColumns others{.outputs = {"y", "overflow", "done", "ready", "out_valid", "in_ready"},
                        .driven = {"clk", "rst", "out_ready"},
                        .valid = {"valid", "in_valid"}};
    for (const PortSpec& port : unit.results) others.outputs.push_back(port.name);
    // A user's module may have an operand of any of those names.
    for (std::vector<std::string>* names : {&others.outputs, &others.driven, &others.valid})
        for (const PortSpec& port : unit.operands) std::erase(*names, port.name);
    return read_vectors(
        stream, ports, others, [&](const Values& row) { return refusal_of(unit, row); },
        unit.kind->accumulates());
}

bool marks_vectors(const Unit& unit, const VectorFile& file) {
    return file.given.size() > unit.operands.size() && file.given.back();
}

Operations read_operations(const Unit& unit, const TextStream& stream, Console& console) {
    VectorFile file = read_rows(unit, stream);
    for (const std::string& warning : file.warnings) console.warn(warning);
    if (file.rows.size() == 0)
        throw InputError("{}: no row is valid, so the file holds no vectors", stream.name);
    const bool marked = marks_vectors(unit, file);
    return {unit, std::move(file.rows), marked, std::move(file.reals)};
}

Operations parse_operations(const Unit& unit, const std::vector<std::string>& words,
                            Console& console) {
    std::size_t count = unit.operands.size();
    if (unit.operands.back().optional && words.size() == count - 1) --count;
    if (words.size() % count != 0) {
        std::vector<std::string> names;
        for (const PortSpec& port : unit.operands) names.push_back(port.name);
        throw InputError("{} takes its operands in groups of {} ({}), and {} were given", unit.name,
                         count, join(names, ", "), words.size());
    }
    std::vector<bool> reals(count); // as in a file, a whole number among reals is a real
    for (std::size_t i = 0; i < words.size(); ++i)
        reals[i % count] = reals[i % count] || is_written_as_real(words[i]);
    PackedValues rows(unit.operands);
    std::set<std::pair<std::size_t, PortSpec::Reading::Doubt>> doubted;
    std::vector<std::string> warnings;
    for (std::size_t first = 0; first < words.size(); first += count) {
        Values operands(unit.operands.size());
        for (std::size_t i = 0; i < count; ++i) {
            const PortSpec::Reading reading = unit.operands[i].read(words[first + i], reals[i]);
            if (reading.doubt != PortSpec::Reading::Doubt::none &&
                doubted.emplace(i, reading.doubt).second)
                warnings.push_back(unit.operands[i].explain(words[first + i], reading));
            operands[i] = reading.bits;
        }
        if (const std::string reason = refusal_of(unit, operands); !reason.empty())
            throw InputError("{}", reason);
        rows.push_back(operands);
    }
    for (const std::string& warning : warnings) console.warn(warning);
    return {unit, std::move(rows), false};
}

} // namespace flmagen
