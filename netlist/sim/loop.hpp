// Simulates cells that feed each other through registers, event by event.
#pragma once

#include "netlist/sim/state.hpp"

#include <queue>

namespace flmagen {

/// Events of one time come in the order of their drivers, so zero delays give no glitch.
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
    };
    struct Member {
        std::uint32_t instance = 0;
        std::uint32_t inputs = 0;
        std::uint32_t first_net = 0;
    };
    using Event = std::pair<Tick, std::uint32_t>;

    void schedule(const SimulationState& state, Tick time, std::uint32_t net);
    static bool commit(SimulationState& state, Net& net, PinRef driver, Tick time);
    void toggle(SimulationState& state, PinRef reader, Tick time);

    std::vector<Net> nets_;
    std::vector<Member> members_;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> queue_;
};

} // namespace flmagen
