#include "netlist/sim/state.hpp"

#include "base/error.hpp"

namespace flmagen {

SimulationState::SimulationState(const CellTables& tables, Delays delays, const StartLevels& start)
    : tables(tables), delays(delays == Delays::zero ? tables.zero_delays : tables.delays),
      levels(tables.netlist.nets()), cell_states(tables.netlist.instances.size()),
      pending(tables.netlist.nets()), waves(tables.netlist.nets()), tally(tables.netlist) {
    levels[1] = 1;
    std::vector<bool> given(levels.size());
    for (const auto& [net, level] : start) {
        levels[net] = level ? 1 : 0;
        given[net] = true;
    }
    // Open latches and resets may need several passes; after the last, storage holds still.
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
            const auto state = static_cast<std::uint16_t>(bits | std::uint32_t{stored} << width);
            changed = std::exchange(cell_states[index], state) != state || changed || pass == 0;
            for (std::size_t o = 0; o < instance.outputs.size(); ++o)
                levels[instance.outputs[o]] = outputs[state] >> o & 1;
        }
}

void SimulationState::open_window(Tick until) {
    begin = std::exchange(end, until);
    tally.duration += end - begin;
    waves.clear();
    if (end >= Waves::never / 2) throw InputError("the simulated time passes the limit of 288 s");
}

bool SimulationState::level_before(NetId net, Tick time) const {
    const std::span<const Tick> wave = waves[net];
    return (levels[net] + (wave.end() - std::ranges::lower_bound(wave, time))) % 2 != 0;
}

void SimulationState::record(NetId net, std::span<const Tick> times) {
    waves.make_room(times.size() + 1);
    std::ranges::copy(times, waves.room());
    record_from_room(net, times.size());
}

void SimulationState::record_from_room(NetId net, std::size_t count) {
    const Tick* times = waves.room();
    waves.claim(net, count);
    Tick at_other_level = count % 2 == 0 ? 0 : end - times[count - 1];
    for (std::size_t i = 0; i + 1 < count; i += 2) at_other_level += times[i + 1] - times[i];
    tally.high[net] += levels[net] == 0 ? at_other_level : end - begin - at_other_level;
    tally.toggles[net] += count;
    levels[net] ^= count % 2;
}

} // namespace flmagen
