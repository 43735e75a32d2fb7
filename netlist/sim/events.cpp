#include "netlist/sim/events.hpp"

#include <cstring>

namespace flmagen {
namespace {

/// A list lies between the least event and the greatest, so a merge needs no test for its ends.
void enclose(Event* list, std::size_t size) {
    list[-1] = 0;
    list[size] = ~Event{0};
}

/// Two at a time; `never` makes up an odd wave's last pair.
void write_events(std::span<const Tick> wave, std::size_t pin, Event* list) {
    using Pair [[gnu::vector_size(2 * sizeof(Event))]] = Event;
    for (std::size_t i = 0; i < wave.size(); i += 2) {
        Pair pair;
        std::memcpy(&pair, wave.data() + i, sizeof pair);
        pair = pair << pin_bits | pin;
        std::memcpy(list + i, &pair, sizeof pair);
    }
    enclose(list, wave.size());
}

/// Which list comes next is random, so nothing branches on it. Each step then waits for the load
/// before it, and working from both ends at once halves that wait.
void merge_lists(std::span<const Event> left, std::span<const Event> right, Event* merged) {
    const std::size_t size = left.size() + right.size();
    std::array<std::ptrdiff_t, 2> first = {0, 0};
    std::array<std::ptrdiff_t, 2> last = {std::ssize(left) - 1, std::ssize(right) - 1};
    for (Event *front = merged, *back = merged + size - 1; front <= back; ++front, --back) {
        const std::array heads = {left.data()[first[0]], right.data()[first[1]]};
        *front = std::min(heads[0], heads[1]);
        first[0] += static_cast<int>(heads[0] < heads[1]);
        first[1] += static_cast<int>(heads[0] >= heads[1]);
        const std::array tails = {left.data()[last[0]], right.data()[last[1]]};
        *back = std::max(tails[0], tails[1]);
        last[0] -= static_cast<int>(tails[0] >= tails[1]);
        last[1] -= static_cast<int>(tails[0] < tails[1]);
    }
    enclose(merged, size);
}

} // namespace

std::span<const Event> EventSorter::sort(const Waves& waves, std::span<const NetId> pins) {
    // The busiest pins go last, so that they are merged least often.
    std::array<std::size_t, liberty::max_inputs> keys; // each a count, above its pin
    std::size_t busy = 0;
    std::size_t total = 0;
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
        const std::size_t count = waves[pins[pin]].size();
        if (count > 0) keys[busy++] = count << pin_bits | pin;
        total += count;
    }
    if (busy > 2) std::sort(keys.begin(), keys.begin() + busy);
    if (lists_[0].size() < total + 2)
        for (std::vector<Event>& list : lists_) list.resize(2 * total + 2);

    Event* sorted = &lists_[0][1];
    Event* spare = &lists_[1][1];
    Event* next = &lists_[2][1];
    std::size_t size = 0;
    for (const std::size_t key : std::span(keys).first(busy)) {
        const std::span<const Tick> wave = waves[pins[pin_of(key)]];
        write_events(wave, pin_of(key), size == 0 ? sorted : next);
        if (size > 0) {
            merge_lists({sorted, size}, {next, wave.size()}, spare);
            std::swap(sorted, spare);
        }
        size += wave.size();
    }
    return {sorted, size};
}

} // namespace flmagen
