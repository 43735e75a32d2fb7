// Simulates cells that feed each other through registers, event by event.
#pragma once

#include "netlist/sim/state.hpp"

#include <queue>

namespace flmagen {

/// At each time the transitions that are due happen first. The cells that they reach then take them
/// in order, and an output with no delay moves at once, so zero delays give no glitch.
class Loop {
public:
    Loop(const Netlist& netlist, const std::vector<std::uint32_t>& instances);

    /// The waves of the nets that enter the loop must be complete.
    void run(SimulationState& state);

private:
    struct Net {
        NetId id = 0;
        std::optional<PinRef> driver;  ///< None if the net enters from outside.
        const Tick* outside = nullptr; ///< Its next transition, in that case.
        std::vector<PinRef> readers{}; ///< By their place in `members_`.
        std::vector<Tick> times{};
        std::vector<std::uint32_t>
            drivers{}; ///< Several on a bus, where `driver` is the last to act.
    };
    struct Member {
        std::uint32_t instance = 0;
        std::uint32_t inputs = 0;
        std::uint32_t outputs = 0;
        std::uint32_t first_net = 0;
        std::uint32_t toggled = 0; ///< The pins whose transitions at this time it has yet to take.
    };
    using Event = std::pair<Tick, std::uint32_t>;

    void schedule(const SimulationState& state, Tick time, std::uint32_t net);
    void commit(SimulationState& state, std::uint32_t place, Tick time);
    void take_pins(SimulationState& state, Member& member, Tick time);
    void toggle(SimulationState& state, const Member& member, int pin, Tick time);

    void move_output(SimulationState& state, std::uint32_t place, std::uint32_t outcome,
                     std::uint32_t output, Tick time);
    void share_bus(SimulationState& state, const Member& member, Tick time);

    std::vector<Net> nets_;
    std::vector<Member> members_;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> queue_;
    std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>>
        reached_; ///< Members.
    std::size_t steps_left_ = 0;
};

} // namespace flmagen
