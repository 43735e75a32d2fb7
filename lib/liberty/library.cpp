#include "liberty/library.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace flmagen::liberty {
namespace {

/// Picks the entries that apply in this state, for each supply rail. Those whose `when` holds come
/// first, then those without a `when`, and failing both, all of them. If several are picked they
/// are averaged, so each is returned with its weight.
template <class Entry>
std::vector<std::pair<const Entry*, float>> applicable(const std::vector<const Entry*>& entries,
                                                       std::uint32_t values) {
    std::map<std::string_view, std::array<std::vector<const Entry*>, 3>> rails;
    for (const Entry* entry : entries)
        rails[entry->rail][entry->when.empty() ? 1 : entry->when(values) ? 0 : 2].push_back(entry);
    std::vector<std::pair<const Entry*, float>> chosen;
    for (const auto& [rail, ranks] : rails) {
        const auto& best = !ranks[0].empty() ? ranks[0] : !ranks[1].empty() ? ranks[1] : ranks[2];
        for (const Entry* entry : best)
            chosen.emplace_back(entry, 1 / static_cast<float>(best.size()));
    }
    return chosen;
}

} // namespace

bool Arc::carries(int from_edge, int to_edge) const {
    if (delay_ps[to_edge].empty()) return false;
    if (type == Type::rising_edge) return from_edge == rise;
    if (type == Type::falling_edge) return from_edge == fall;
    // for either output edge
    if (type == Type::three_state_enable || type == Type::three_state_disable)
        return sense == Sense::either || (sense == Sense::positive) == (from_edge == rise);
    return sense == Sense::either || (sense == Sense::positive) == (from_edge == to_edge);
}

bool Cell::has_three_state() const {
    return std::ranges::any_of(outputs, [](const Pin& pin) { return !pin.three_state.empty(); });
}

bool Cell::is_plain() const {
    return kind != Kind::unsupported && kind != Kind::composite && kind != Kind::macro &&
           !has_three_state();
}

bool Cell::is_usual_clock_gate() const {
    if (kind != Kind::clock_gate || !clear.empty() || !preset.empty()) return false;
    const std::uint32_t clock_bit = 1U << clock_pin();
    for (std::uint32_t bits = 0; bits < 1U << inputs.size(); ++bits)
        for (const bool stored : {false, true}) {
            const std::uint32_t values = variables(bits, stored);
            const bool high = (bits & clock_bit) != 0;
            if (clock(values) == high || outputs[0].function(values) != (high && stored) ||
                (!high && data(values) != (bits != 0)))
                return false;
        }
    return true;
}

int Cell::clock_pin() const { return std::countr_zero(clock.support() | macro_clocks); }

std::uint32_t Cell::variables(std::uint32_t input_bits, bool stored) const {
    std::uint32_t values = input_bits | 1U << (stored ? stored_variable : stored_inverse_variable);
    for (std::size_t o = 0; o < outputs.size(); ++o)
        if (outputs[o].function(values)) values |= 1U << (first_output_variable + o);
    return values;
}

bool Cell::next_stored(std::uint32_t before, std::uint32_t after, bool stored) const {
    if (!stores()) return false;
    const std::uint32_t was = variables(before, stored);
    const std::uint32_t is = variables(after, stored);
    if (clear(is) && preset(is)) return stored_if_cleared_and_preset;
    if (clear(is) || preset(is)) return preset(is);
    if (kind == Kind::flip_flop) return clock(is) && !clock(was) ? data(was) : stored;
    return clock(is) ? data(is) : stored;
}

std::string Cell::variable_name(int variable) const {
    if (variable == stored_variable) return "stored_bit";
    if (variable == stored_inverse_variable) return "stored_bit_n";
    return variable < first_output_variable ? inputs[variable].name
                                            : outputs[variable - first_output_variable].name;
}

double Cell::leakage_pw(std::uint32_t variable_values) const {
    std::vector<const Leakage*> entries;
    for (const Leakage& leakage : leakages)
        if (default_leakage_pw == 0 || leakage.when.empty() || leakage.when(variable_values))
            entries.push_back(&leakage);
    if (entries.empty()) return default_leakage_pw;
    double sum_pw = 0;
    for (const auto& [entry, weight] : applicable(entries, variable_values))
        sum_pw += double{weight} * entry->power_pw;
    return sum_pw;
}

std::vector<std::pair<const Table*, float>> Cell::energy_tables(const Pin& pin, int from, int edge,
                                                                std::uint32_t variable_values) {
    std::vector<const Power*> entries;
    const auto gather = [&](const auto& wanted) {
        if (!entries.empty()) return;
        for (const Power& power : pin.powers)
            if (wanted(power) && !power.energy_fj[edge].empty()) entries.push_back(&power);
    };
    gather([&](const Power& power) { return from < 0 || power.from == from; });
    gather([](const Power& power) { return power.from < 0; });
    // A transition whose related pin has no table still costs energy, so use all the pin's tables.
    gather([](const Power&) { return true; });
    std::vector<std::pair<const Table*, float>> tables;
    for (const auto& [entry, weight] : applicable(entries, variable_values))
        tables.emplace_back(&entry->energy_fj[edge], weight);
    return tables;
}

double Thresholds::full_swing_ps(const ByEdge<double>& slew_ps) const {
    double sum_ps = 0;
    for (const int edge : {fall, rise})
        sum_ps += slew_ps[edge] * slew_derate * 100 /
                  std::max(1.0F, std::abs(slew_high[edge] - slew_low[edge]));
    return sum_ps / 2;
}

const Cell* Library::find(std::string_view name) const {
    const auto found = cells.find(name);
    return found == cells.end() ? nullptr : &found->second;
}

} // namespace flmagen::liberty
