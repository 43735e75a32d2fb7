#include "netlist/sim/timed.hpp"

namespace flmagen {

TimedSimulator::TimedSimulator(const CellTables& tables, Delays delays, const StartLevels& start)
    : state_(tables, delays, start), ports_(simulated_bits(tables.netlist)) {
    const Netlist& netlist = tables.netlist;
    due_.resize(ports_.size());
    changes_.resize(ports_.size());
    clock_edges_.resize(ports_.size());
    for (const NetId net : ports_) applied_.push_back(state_.levels[net]);
    for (const std::vector<std::uint32_t>& group : tables.groups) {
        const bool loops = tables.is_loop(group);
        steps_.push_back(loops
                             ? static_cast<std::uint32_t>(netlist.instances.size() + loops_.size())
                             : group[0]);
        if (loops) loops_.emplace_back(tables, group);
    }
    state_.end = 1;
}

void TimedSimulator::drive(NetId net, std::vector<Tick>& due, const std::vector<Tick>& changes,
                           std::span<const Tick> causes) {
    const bool clock = state_.tables.wiring.carries_clock[net];
    for (const Tick time : changes) {
        const int edge = static_cast<int>((state_.levels[net] + due.size() + 1) % 2);
        Tick delay = clock || state_.has_delays ? state_.tables.input_delay(net, edge)
                                                : state_.tables.data_lag;
        if (const auto cause = std::ranges::upper_bound(causes, time);
            !clock && cause != causes.begin())
            delay -= std::min(time - *(cause - 1), delay - state_.tables.data_lag);
        const std::int64_t last =
            due.empty() ? state_.last_moved[net] : static_cast<std::int64_t>(due.back());
        if (!due.empty() && due.back() >= time + (clock ? 0 : 1))
            due.pop_back();
        else
            due.push_back(narrowed_time(time, delay, last));
    }
    const auto later = std::ranges::lower_bound(due, state_.end);
    state_.record(net, {due.begin(), later});
    due.erase(due.begin(), later);
}

void TimedSimulator::follow_clocks(const std::vector<std::vector<Tick>>& changes) {
    for (const auto& entry : state_.tables.clock_inputs) {
        const std::size_t port = entry.first;
        liberty::ByEdge<std::vector<Tick>>& edges = edges_[port];
        for (std::vector<Tick>& times : edges)
            if (!times.empty()) times = {times.back()};
        for (std::size_t level = state_.levels[ports_[port]] + due_[port].size();
             const Tick time : changes[port])
            edges[++level % 2].push_back(time);
    }
}

void TimedSimulator::advance(Tick until, const std::vector<std::vector<Tick>>& changes) {
    state_.open_window(until);
    const std::map<NetId, CellTables::MacroDelay>& macros = state_.tables.macro_delays;
    if (!macros.empty()) follow_clocks(changes);
    for (std::size_t port = 0; port < ports_.size(); ++port) {
        std::span<const Tick> causes;
        if (const auto macro = macros.find(ports_[port]); macro != macros.end())
            if (const std::optional<std::size_t>& clock = macro->second.clock)
                causes = edges_[*clock][macro->second.on_rising_edge ? 1 : 0];
        drive(ports_[port], due_[port], changes[port], causes);
    }
    const std::size_t cells = state_.cell_states.size();
    for (const std::uint32_t step : steps_)
        step < cells ? merger_.run(state_, step) : loops_[step - cells].run(state_, merger_);
}

std::size_t TimedSimulator::forecast_windows() const {
    std::size_t count = 0;
    for (const Loop& loop : loops_) count += loop.forecast_windows();
    return count;
}

void TimedSimulator::sample_outputs(std::size_t cycles, Tick period, Rows& outputs) const {
    const std::size_t first = outputs.size();
    outputs.resize(first + cycles);
    std::size_t bit = 0;
    for (const NetId net : all_bits(state_.tables.netlist.outputs)) {
        const std::span<const Tick> wave = state_.waves[net];
        std::size_t later = 0; // transitions after the cycle's end
        for (std::size_t cycle = cycles; cycle-- > 0;) {
            const Tick end = state_.begin + (cycle + 1) * period;
            while (later < wave.size() && wave[wave.size() - 1 - later] >= end) ++later;
            outputs.set(first + cycle, bit, (state_.levels[net] + later) % 2 != 0);
        }
        ++bit;
    }
}

void TimedSimulator::tick(std::size_t port, const Clock& clock, Tick period, Tick until) {
    // Edges that should coincide must not be parted by the rounding of a ratio such as a third.
    constexpr long double nudge = 0.25;
    changes_[port].clear();
    for (std::uint64_t& edge = clock_edges_[port];; ++edge) {
        const std::uint64_t whole = edge / 2;
        const long double cycles = static_cast<long double>(whole) * clock.period +
                                   (edge % 2 == 0 ? clock.rise : clock.fall);
        const Tick time = 1 + static_cast<Tick>(cycles * period + nudge);
        if (time >= until) return;
        changes_[port].push_back(time);
    }
}

void TimedSimulator::run_window(const Rows& inputs, std::size_t first, std::size_t cycles,
                                Tick period) {
    const std::size_t clocks = state_.tables.netlist.clock ? 1 : 0;
    for (std::size_t port = 0; port < ports_.size(); ++port) {
        std::vector<Tick>& times = changes_[port];
        if (const auto clock = state_.tables.clock_inputs.find(port);
            clock != state_.tables.clock_inputs.end()) {
            tick(port, clock->second, period, state_.end + cycles * period);
            continue;
        }
        if (port - clocks >= inputs.width()) continue; // a macro's net with no column in the rows
        times.resize(cycles);
        std::size_t used = 0;
        for (std::size_t cycle = 0; cycle < cycles; ++cycle) {
            times[used] = state_.end + cycle * period;
            const std::uint8_t level = inputs.get(first + cycle, port - clocks) ? 1 : 0;
            used += level ^ std::exchange(applied_[port], level);
        }
        times.resize(used);
    }
    advance(state_.end + cycles * period, changes_);
}

void TimedSimulator::run_cycles(const Rows& inputs, std::size_t first, std::size_t count,
                                Tick period, Rows& outputs) {
    const Waves& waves = state_.waves;
    for (const std::size_t last = first + count; first < last;) {
        const std::size_t cycles = std::min(window_cycles_, last - first);
        run_window(inputs, first, cycles, period);
        sample_outputs(cycles, period, outputs);
        first += cycles;
        // The next window is sized from this one's activity. The bound keeps a busy window from
        // being too long when it follows a quiet one.
        constexpr std::size_t most_cycles = 768;
        window_cycles_ =
            std::clamp<std::size_t>(waves.roomy() * cycles / waves.transitions(), 1, most_cycles);
    }
}

} // namespace flmagen
