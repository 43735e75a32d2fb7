#include "netlist/sim/state.hpp"

#include "base/error.hpp"

namespace flmagen {

SimulationState::SimulationState(const CellTables& tables, Delays delays, const StartLevels& start)
    : tables(tables), delays(delays == Delays::zero ? tables.zero_delays : tables.delays),
      levels(tables.netlist.nets()), cell_states(tables.netlist.instances.size()),
      pending(tables.netlist.nets()), waves(tables.netlist.nets()), tally(tables) {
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
    waves.set(net, times);
    Tick at_first_level = 0; // differences of unsigned times wrap, and the sum comes out right
    for (std::size_t i = 0; i < times.size(); ++i)
        at_first_level += i % 2 == 0 ? times[i] : -times[i];
    at_first_level += (times.size() % 2 == 0 ? end : 0) - begin;
    tally.high[net] += levels[net] != 0 ? at_first_level : end - begin - at_first_level;
    tally.toggles[net] += times.size();
    levels[net] ^= times.size() % 2;
}

} // namespace flmagen
