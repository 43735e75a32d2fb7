// Puts the transitions of a cell's pins into one list, in order of time.
#pragma once

#include "netlist/sim/waves.hpp"

namespace flmagen {

/// A transition's time, with the number of its pin in the low bits.
using Event = std::uint64_t;
inline constexpr int pin_bits = 4;
static_assert(liberty::max_inputs <= 1 << pin_bits);
inline Tick time_of(Event event) { return event >> pin_bits; }
inline std::size_t pin_of(Event event) { return event % (1 << pin_bits); }

class EventSorter {
public:
    /// Whether the processor can merge eight events at a time. The order is the same either way.
    static bool has_wide_vectors();
    explicit EventSorter(bool wide = has_wide_vectors()) : wide_(wide) {}

    /// Simultaneous transitions are ordered by pin number. The result is valid until the next call.
    std::span<const Event> sort(const Waves& waves, std::span<const NetId> pins);

private:
    bool wide_;
    std::array<std::vector<Event>, 3> lists_;
};

} // namespace flmagen
