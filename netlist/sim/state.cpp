#include "netlist/sim/state.hpp"

#include "base/error.hpp"
#include "netlist/mapped/loops.hpp"
#include "netlist/sim/simd.hpp"

#include <bit>
#include <cstring>

namespace flmagen {

namespace {

/// Returns two sums over the gaps between transitions: that of the first, third and so on, and that
/// of each gap's shortfall from `swing`. It may read a whole vector past the wave's end.
FLMAGEN_SIMD_CLONES std::pair<Tick, Tick> sum_gaps(std::span<const Tick> times,
                                                   std::int64_t swing) {
    using Gaps [[gnu::vector_size(Waves::overread * sizeof(Tick))]] = std::int64_t;
    const Gaps lane = {0, 1, 2, 3, 4, 5, 6, 7};
    Gaps sums{};
    Gaps missed{};
    for (std::int64_t i = 0, gaps = std::ssize(times) - 1; i < gaps; i += Waves::overread) {
        Gaps before;
        Gaps after;
        std::memcpy(&before, times.data() + i, sizeof before);
        std::memcpy(&after, times.data() + i + 1, sizeof after);
        // The masks come from sign bits, since GCC compares vectors lane by lane in a function with
        // target_clones.
        const Gaps real = (lane - (gaps - i)) >> 63;
        const Gaps gap = (after & real) - (before & real);
        const Gaps spare = gap - swing;
        sums += gap;
        missed -= spare & real & (spare >> 63);
    }
    std::pair<Tick, Tick> total;
    for (std::size_t i = 0; i < Waves::overread; i += 2) {
        total.first += sums[i];
        total.second += missed[i] + missed[i + 1];
    }
    return total;
}

} // namespace

SimulationState::SimulationState(const CellTables& tables, Delays delays, const StartLevels& start)
    : tables(tables), has_delays(delays != Delays::zero),
      delays(delays == Delays::zero ? tables.zero_delays : tables.delays),
      levels(tables.netlist.nets()), cell_states(tables.netlist.instances.size()),
      pending(tables.netlist.nets()),
      last_moved(tables.netlist.nets(), -std::int64_t{Waves::never}), waves(tables.netlist.nets()),
      tally(tables.netlist) {
    levels[1] = 1;
    std::vector<bool> given(levels.size());
    for (const auto& [net, level] : start) {
        levels[net] = level ? 1 : 0;
        given[net] = true;
    }
    // Transparent latches, resets and loops may need several passes to settle. After `most_passes`,
    // the stored bits are frozen.
    constexpr int most_passes = 64;
    bool changed = true;
    for (int pass = 0; std::exchange(changed, false); ++pass)
        for (const std::uint32_t index : tables.wiring.order) {
            const Instance& instance = tables.netlist.instances[index];
            const std::vector<std::uint8_t>& outputs = tables.behavior[index]->outputs;
            const std::size_t width = instance.inputs.size();
            std::uint32_t bits = 0;
            for (std::size_t i = 0; i < width; ++i)
                bits |= std::uint32_t{levels[instance.inputs[i]]} << i;
            bool stored = cell_states[index] >> width != 0;
            if (instance.cell->stores() && !instance.outputs.empty()) {
                for (std::size_t o = 0; pass == 0 && o < instance.outputs.size(); ++o)
                    if (given[instance.outputs[o]])
                        stored = (outputs[bits] >> o & 1) != levels[instance.outputs[o]];
                if (pass > 0 && pass < most_passes)
                    stored = instance.cell->next_stored(bits, bits, stored);
            }
            if (const auto& driven = tables.behavior[index]->driven; !driven.empty())
                stored = driven[bits].value_or(levels[instance.outputs[0]] != 0);
            const auto state = static_cast<std::uint16_t>(bits | std::uint32_t{stored} << width);
            const auto moved = static_cast<std::uint32_t>(cell_states[index] ^ state);
            if (pass > 2 * most_passes && (moved & instance.loop_pins) != 0)
                throw Oscillation(tables.netlist,
                                  {index, static_cast<std::uint32_t>(
                                              std::countr_zero(moved & instance.loop_pins))});
            cell_states[index] = state;
            changed = moved != 0 || changed || pass == 0;
            for (std::size_t o = 0; o < instance.outputs.size(); ++o)
                levels[instance.outputs[o]] = outputs[state] >> o & 1;
        }
    for (const auto& [net, drivers] : tables.wiring.buses)
        for (const std::uint32_t index : drivers) hold_level(index, levels[net] != 0);
}

void SimulationState::hold_level(std::uint32_t instance, bool level) {
    const std::uint32_t bit = 1U << tables.netlist.instances[instance].inputs.size();
    cell_states[instance] =
        static_cast<std::uint16_t>((cell_states[instance] & ~bit) | (level ? bit : 0));
}

void SimulationState::open_window(Tick until) {
    begin = std::exchange(end, until);
    tally.duration += end - begin;
    waves.clear();
    if (end >= Waves::never / 2) throw InputError("the simulated time passes the limit of 288 s");
}

void SimulationState::make_room(std::size_t nets, std::size_t instances) {
    nets = std::max(nets, levels.size());
    levels.resize(nets);
    pending.resize(nets);
    last_moved.resize(nets);
    waves.add_nets(nets);
    for (auto* counts : {&tally.toggles, &tally.high, &tally.missed_swing}) counts->resize(nets);
    cell_states.resize(std::max(instances, cell_states.size()));
    tally.instances.resize(cell_states.size());
}

void SimulationState::restart(NetId net, bool level) {
    levels[net] = level ? 1 : 0;
    pending[net] = {};
    last_moved[net] = -std::int64_t{Waves::never};
    tally.toggles[net] = tally.high[net] = tally.missed_swing[net] = 0;
}

bool SimulationState::level_before(NetId net, Tick time) const {
    const std::span<const Tick> wave = waves[net];
    return (levels[net] + (wave.end() - std::ranges::lower_bound(wave, time))) % 2 != 0;
}

void SimulationState::record(NetId net, std::span<const Tick> times) {
    waves.copy_to_room(times);
    record_from_room(net, times.size());
}

void SimulationState::record_from_room(NetId net, std::size_t count) {
    const Tick* times = waves.room();
    constexpr std::uint64_t work_of_visit = 8; // the cost of visiting a cell, even an idle one
    work += work_of_visit + count;
    waves.claim(net, count);
    Tick at_other_level = 0;
    if (count > 0) {
        const auto swing = static_cast<std::int64_t>(tables.swing_ticks[net]);
        const auto first = static_cast<std::int64_t>(times[0]);
        const auto [between_pairs, missed] = sum_gaps({times, count}, swing);
        at_other_level = between_pairs + (count % 2 == 0 ? 0 : end - times[count - 1]);
        tally.missed_swing[net] +=
            missed + std::max<std::int64_t>(0, swing - (first - last_moved[net]));
        last_moved[net] = static_cast<std::int64_t>(times[count - 1]);
    }
    tally.high[net] += levels[net] == 0 ? at_other_level : end - begin - at_other_level;
    tally.toggles[net] += count;
    levels[net] ^= count % 2;
}

} // namespace flmagen
