#include "open_unit.hpp"

#include "base/text.hpp"
#include "boundary.hpp"
#include "gen/units/command_line.hpp"

using flmagen::InputError;
using flmagen::Rows;
using flmagen::bindings::PortWords;
using flmagen::bindings::required;

namespace {

/// The number of terms in one call of the model, few enough to stay in the L2 cache.
constexpr std::size_t terms_per_call = 1 << 13;

flmagen::Unit unit_named(const std::vector<std::string>& flags) {
    flmagen::Invocation given = flmagen::parse_arguments(
        {.flags = {flmagen::unit_flag()}, .takes_unit = true}, "flmagen eval", flags);
    const std::string name = given.flags["unit"];
    given.flags.erase("unit");
    return flmagen::model_named(name, given.flags, "eval");
}

/// Multiplies two sizes. Refuses a product that is too large for any array, so it cannot overflow.
std::size_t word_count(std::size_t first, std::size_t second) {
    constexpr std::size_t most_words = std::size_t{1} << 48;
    if (second != 0 && first > most_words / second)
        throw InputError("{} times {} words are more than any array holds", first, second);
    return first * second;
}

} // namespace

flmagen_unit::flmagen_unit(const std::vector<std::string>& flags) : unit_(unit_named(flags)) {
    for (const auto* specs : {&unit_.operands, &unit_.results})
        for (const flmagen::PortSpec& spec : *specs) {
            ports_.emplace_back(unit_, spec);
            formats_.push_back(spec.format->description());
        }
    for (std::size_t i = 0; i < ports_.size(); ++i) {
        const flmagen::PortSpec& spec = ports_[i].port();
        records_.push_back({spec.name.c_str(), formats_[i].c_str(), spec.width,
                            static_cast<int>(ports_[i].limbs()), int{spec.optional},
                            spec.format->lowest().to_double(), spec.format->largest().to_double()});
    }
    arguments_.push_back("--unit=" + unit_.name);
    for (const auto& [flag, value] : unit_.arguments())
        arguments_.push_back("--" + flag + (value == "true" ? "" : "=" + value));
    for (const std::string& argument : arguments_) argument_pointers_.push_back(argument.c_str());
    argument_pointers_.push_back(nullptr);
    info_ = {argument_pointers_.data(),
             int{unit_.kind->accumulates()},
             static_cast<int>(unit_.operands.size()),
             static_cast<int>(unit_.results.size()),
             records_.data(),
             records_.data() + unit_.operands.size()};
}

std::size_t flmagen_unit::place_of(const std::string& name) const {
    std::vector<std::string> names;
    for (const PortWords& words : ports_) {
        if (words.port().name == name) return names.size();
        names.push_back(words.port().name);
    }
    throw InputError("{} has no port {}; its operands and results are {}", unit_.name,
                     flmagen::quote(name), flmagen::join(names, ", "));
}

void flmagen_unit::check_terms(std::size_t terms) const {
    if (terms != 1 && !unit_.kind->accumulates())
        throw InputError("{} is not a dot unit, so an operation has 1 term, and not {}", unit_.name,
                         terms);
    if (terms == 0) throw InputError("a vector of {} needs at least one term", unit_.name);
}

void flmagen_unit::deliver(const Rows& rows, std::uint64_t* const* results,
                           std::size_t first) const {
    for (std::size_t i = 0, offset = 0; i < unit_.results.size();
         offset += unit_.results[i++].width) {
        if (results[i] == nullptr) continue;
        const std::size_t limbs = ports_[unit_.operands.size() + i].limbs();
        std::uint64_t* words = results[i] + first * limbs;
        std::fill_n(words, rows.size() * limbs, 0);
        for (std::size_t row = 0, count = rows.size(); row < count; ++row)
            flmagen::copy_field(rows[row], offset, {words + row * limbs, limbs}, 0,
                                unit_.results[i].width);
    }
}

void flmagen_unit::evaluate(const std::uint64_t* const* operands, std::size_t operations,
                            std::size_t terms, std::uint64_t* const* results) const {
    check_terms(terms);
    word_count(operations, terms);
    const std::size_t batch = std::max<std::size_t>(1, terms_per_call / terms);
    for (std::size_t first = 0; first < operations; first += batch) {
        const std::size_t count = std::min(batch, operations - first) * terms;
        Rows rows(total_width(unit_.operands), count);
        for (std::size_t i = 0, offset = 0; i < unit_.operands.size();
             offset += unit_.operands[i++].width) {
            const flmagen::PortSpec& spec = unit_.operands[i];
            if (operands[i] == nullptr && spec.optional) continue;
            const std::uint64_t* words = required(operands[i], spec.name.c_str());
            for (std::size_t row = 0; row < count; ++row)
                flmagen::copy_field(ports_[i].checked(words, first * terms + row), 0, rows[row],
                                    offset, spec.width);
        }
        deliver(unit_.model(rows, terms), results, first);
    }
}

void flmagen_unit::multiply(const std::uint64_t* a, const std::uint64_t* b, Shape shape,
                            std::uint64_t* const* results) const {
    if (!unit_.matrix_model)
        throw InputError("{} is not a dot unit, so it cannot multiply matrices; use flma-dot, "
                         "float-dot or int-dot",
                         unit_.name);
    check_terms(shape.terms);
    if (word_count(shape.rows, shape.columns) == 0) return;
    Rows left(unit_.operands[0].width, word_count(shape.rows, shape.terms));
    Rows right(unit_.operands[1].width, word_count(shape.columns, shape.terms));
    required(a, "a");
    required(b, "b");
    for (std::size_t i = 0, count = left.size(); i < count; ++i)
        std::ranges::copy(ports_[0].checked(a, i), left[i].begin());
    for (std::size_t k = 0; k < shape.terms; ++k)
        for (std::size_t column = 0; column < shape.columns; ++column)
            std::ranges::copy(ports_[1].checked(b, k * shape.columns + column),
                              right[column * shape.terms + k].begin());
    deliver(unit_.matrix_model(left, right, shape.terms), results, 0);
}
