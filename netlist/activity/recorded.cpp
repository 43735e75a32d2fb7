// Each cell replays the recorded transitions of its pins, merged in order of time. An input
// transition updates the cell's state, which sets its leakage, and is noted as the cause of any
// output edges that the cell's function predicts. An output transition is charged the internal
// energy for the last cause noted for that edge.
#include "netlist/activity/recorded.hpp"

namespace flmagen {
namespace {

/// A transition at a cell's pin, packed into an integer that sorts by time, then with clocks before
/// other pins, then by pin. A clock comes first because a data change at the same time is a result
/// of that clock edge. Outputs come last because they are numbered after the inputs.
struct PinEventKey {
    static constexpr Tick pin_slots = 16;
    static constexpr Tick tags = 2 * pin_slots;      ///< The clocks' slots, and then the others'.
    static constexpr Tick latest = Waves::never - 1; ///< Stands for `never`, which does not fit.
    static_assert(liberty::max_inputs + liberty::max_outputs <= pin_slots);
    static_assert(latest <= ~Tick{0} / tags);

    static Tick tag(std::size_t pin, bool is_clock) { return pin + (is_clock ? 0 : pin_slots); }
    static Tick pack(Tick time, Tick tag) { return std::min(time, latest) * tags + tag; }
    static std::size_t pin(Tick key) { return key % pin_slots; }
    static Tick time(Tick key) { return key / tags; }
};

} // namespace

NetChannels follow_nets(VcdReader& vcd, const NetSources& sources) {
    NetChannels channels;
    for (const auto& source : sources.source)
        channels.push_back(source ? std::optional(vcd.follow(*source)) : std::nullopt);
    return channels;
}

StartLevels start_levels(const VcdReader& vcd, const NetChannels& channels) {
    StartLevels levels;
    for (NetId net = first_net; net < channels.size(); ++net)
        if (const auto& channel = channels[net])
            levels.emplace_back(net, vcd.channels[*channel].level);
    return levels;
}

RecordedActivity::RecordedActivity(const CellTables& tables, const VcdReader& vcd,
                                   NetChannels channels)
    : vcd_(vcd), channels_(std::move(channels)),
      state_(tables, Delays::zero, start_levels(vcd, channels_)),
      causes_(tables.netlist.instances.size()), last_input_(causes_.size()) {
    state_.end = 1;
    // A recording need not start settled, so each cell starts from its inputs as they are given.
    for (const auto& [net, level] : start_levels(vcd, channels_))
        state_.levels[net] = level ? 1 : 0;
    for (std::size_t index = 0; index < causes_.size(); ++index) {
        const std::vector<NetId>& inputs = tables.netlist.instances[index].inputs;
        std::uint16_t& cell_state = state_.cell_states[index];
        cell_state = cell_state >> inputs.size() << inputs.size();
        for (std::size_t i = 0; i < inputs.size(); ++i) cell_state |= state_.levels[inputs[i]] << i;
        const std::vector<CellBehavior::Outcome>& outcomes = tables.behavior[index]->outcomes;
        for (std::size_t k = 0; k < outcomes.size(); ++k)
            for (int o = 0; o < liberty::max_outputs; ++o)
                if (outcomes[k].output_edge[o] >= 0)
                    causes_[index][o][outcomes[k].output_edge[o]] = static_cast<std::uint16_t>(k);
    }
}

void RecordedActivity::advance(Tick until) {
    state_.open_window(until);
    for (NetId net = first_net; net < channels_.size(); ++net) {
        const auto& index = channels_[net];
        if (!index) continue;
        const VcdReader::Channel& channel = vcd_.channels[*index];
        const auto within = [&](const std::vector<Tick>& times) {
            return std::span(std::ranges::lower_bound(times, state_.begin),
                             std::ranges::lower_bound(times, until));
        };
        const std::span<const Tick> changes = within(channel.changes);
        state_.record(net, changes);
        state_.tally.toggles[net] -= std::min(within(channel.from_unknown).size(), changes.size());
    }
    for (std::uint32_t index = 0; index < causes_.size(); ++index) count(index);
}

void RecordedActivity::count(std::uint32_t index) {
    const Instance& instance = state_.tables.netlist.instances[index];
    const CellBehavior& behavior = *state_.tables.behavior[index];
    Tally::OfInstance& tally = state_.tally.instances[index];
    const PricedOutcome* prices = state_.tables.prices.data() + state_.tables.first_outcome[index];
    const std::size_t inputs = instance.inputs.size();
    const std::size_t pins = inputs + instance.outputs.size();
    std::array<const Tick*, liberty::max_inputs + liberty::max_outputs> next{};
    std::array<Tick, liberty::max_inputs + liberty::max_outputs> tags{};
    std::size_t events = 0;
    for (std::size_t pin = 0; pin < pins; ++pin) {
        const std::span<const Tick> wave =
            state_.waves[pin < inputs ? instance.inputs[pin] : instance.outputs[pin - inputs]];
        next[pin] = wave.data();
        tags[pin] = PinEventKey::tag(pin, pin < inputs && instance.cell->is_clock_pin(pin));
        events += wave.size();
    }
    std::array<int, liberty::max_outputs> level{};
    for (std::size_t o = 0; o < instance.outputs.size(); ++o)
        level[o] = state_.level_before(instance.outputs[o], 0) ? 1 : 0;
    const bool is_logic = instance.cell->kind == liberty::Cell::Kind::combinational &&
                          behavior.driven.empty() && !state_.tables.wiring.drives_clock(instance);
    std::uint16_t& cell_state = state_.cell_states[index];
    double& leaked = tally.leakage_pw_ticks;
    leaked += static_cast<double>(state_.end - state_.begin) * behavior.leakage_pw[cell_state];
    for (; events > 0; --events) {
        Tick first = ~Tick{0};
        for (std::size_t pin = 0; pin < pins; ++pin)
            first = std::min(first, PinEventKey::pack(*next[pin], tags[pin]));
        const std::size_t pin = PinEventKey::pin(first);
        ++next[pin];
        if (pin >= inputs) {
            const std::size_t o = pin - inputs;
            level[o] ^= 1;
            if (is_logic && last_input_[index] != 0) {
                const Tick usual = state_.tables.delays[state_.tables.first_outcome[index] +
                                                        causes_[index][o][level[o]]][o];
                // Cap each delay at the library's, so that one slow transition cannot hide that
                // many others had zero delay.
                recorded_ticks_ += static_cast<double>(
                    std::min(PinEventKey::time(first) - last_input_[index], usual));
                library_ticks_ += static_cast<double>(usual);
            }
            if (!behavior.driven.empty()) state_.hold_level(index, level[o] != 0);
            // While a three-state cell is off, the transition comes from another driver of its bus.
            if (behavior.driven.empty() || behavior.driven[cell_state])
                tally.internal_quanta +=
                    static_cast<double>(prices[causes_[index][o][level[o]]].output[o]);
            continue;
        }

        const CellBehavior::Move move = behavior.moves[cell_state * inputs + pin];
        cell_state = move.next_state;
        last_input_[index] = PinEventKey::time(first);
        const Tick left = state_.end - PinEventKey::time(first);
        leaked += static_cast<double>(left) * move.more_leakage_pw;
        tally.charge_input(prices[move.outcome]);
        for (std::size_t o = 0; o < liberty::max_outputs; ++o) {
            if (move.flips[o] == 0) continue;
            causes_[index][o][behavior.outputs[cell_state] >> o & 1] = move.outcome;
            if (!channels_[instance.outputs[o]]) // an open output, which is not recorded
                tally.internal_quanta += static_cast<double>(prices[move.outcome].output[o]);
        }
    }
}

} // namespace flmagen
