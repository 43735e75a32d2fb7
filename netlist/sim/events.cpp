#include "netlist/sim/events.hpp"

#include <cstring>

#ifdef __x86_64__
#define FLMAGEN_AVX512 [[gnu::target("avx512f")]]
#else
#define FLMAGEN_AVX512
#endif

namespace flmagen {
namespace {

constexpr std::ptrdiff_t lanes = 8;
static_assert(lanes <= Waves::overread);
using Block [[gnu::vector_size(lanes * sizeof(Event))]] = Event;

/// Puts sentinels around a list, the least event before it and the greatest after it, so that a
/// merge needs no bounds checks.
template <std::ptrdiff_t count>
[[gnu::always_inline]] inline void enclose(Event* list, std::size_t size) {
    std::fill_n(list - count, count, 0);
    std::fill_n(list + size, count, ~Event{0});
}

/// Turns a wave into events, a whole vector at a time. The sentinels then overwrite what was
/// written past the wave's end.
template <class Vector, std::ptrdiff_t enclosing>
[[gnu::always_inline]] inline void write_events(std::span<const Tick> wave, std::size_t pin,
                                                Event* list) {
    for (std::size_t i = 0; i < wave.size(); i += sizeof(Vector) / sizeof(Event)) {
        Vector events;
        std::memcpy(&events, wave.data() + i, sizeof events);
        events = events << pin_bits | pin;
        std::memcpy(list + i, &events, sizeof events);
    }
    enclose<enclosing>(list, wave.size());
}

void write_pairs(std::span<const Tick> wave, std::size_t pin, Event* list) {
    using Pair [[gnu::vector_size(2 * sizeof(Event))]] = Event;
    write_events<Pair, 1>(wave, pin, list);
}

/// A branchless scalar merge, since it is unpredictable which list comes next. Each step then waits
/// for the previous step's load, and merging from both ends at once halves that wait.
void merge_singly(std::span<const Event> left, std::span<const Event> right, Event* merged) {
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
    enclose<1>(merged, size);
}

FLMAGEN_AVX512 void write_blocks(std::span<const Tick> wave, std::size_t pin, Event* list) {
    write_events<Block, lanes>(wave, pin, list);
}

/// A compare-exchange step of a sorting network, between lanes that are `distance` apart.
template <int distance>
FLMAGEN_AVX512 inline Block exchange(Block block) {
    const Block other =
        __builtin_shufflevector(block, block, distance, 1 ^ distance, 2 ^ distance, 3 ^ distance,
                                4 ^ distance, 5 ^ distance, 6 ^ distance, 7 ^ distance);
    const Block upper = Block{0, 1, 2, 3, 4, 5, 6, 7} & distance;
    return upper != 0 ? (block < other ? other : block) : (block < other ? block : other);
}

/// Batcher's bitonic merge of the sorted block `kept` and the sorted block at `next`. Returns the
/// lesser half, and then the greater.
FLMAGEN_AVX512 inline std::array<Block, 2> merge_pair(Block kept, const Event* next) {
    Block other;
    std::memcpy(&other, next, sizeof other);
    other = __builtin_shufflevector(other, other, 7, 6, 5, 4, 3, 2, 1, 0);
    return {exchange<1>(exchange<2>(exchange<4>(kept < other ? kept : other))),
            exchange<1>(exchange<2>(exchange<4>(kept < other ? other : kept)))};
}

/// The vector merge, which also works from both ends. Each end keeps one block, and merges it with
/// the next block of the list whose next event is nearer to that end. Each end stops halfway, so it
/// never reads more than a block beyond a list.
FLMAGEN_AVX512 void merge_blocks(std::span<const Event> left, std::span<const Event> right,
                                 Event* merged) {
    const std::ptrdiff_t size = std::ssize(left) + std::ssize(right);
    std::array<std::ptrdiff_t, 2> first = {lanes, lanes};
    std::array<std::ptrdiff_t, 2> end = {std::ssize(left) - lanes, std::ssize(right) - lanes};
    Block front;
    Block back;
    std::memcpy(&front, left.data(), sizeof front);
    std::memcpy(&back, left.data() + end[0], sizeof back);
    std::array next = {right.data(), right.data() + end[1]};
    for (std::ptrdiff_t done = 0; 2 * done < size; done += lanes) {
        const std::array<Block, 2> heads = merge_pair(front, next[0]);
        const std::array<Block, 2> tails = merge_pair(back, next[1]);
        std::memcpy(merged + done, heads.data(), sizeof(Block));
        std::memcpy(merged + size - done - lanes, &tails[1], sizeof(Block));
        front = heads[1];
        back = tails[0];
        const std::ptrdiff_t left_leads = left.data()[first[0]] < right.data()[first[1]] ? -1 : 0;
        const std::ptrdiff_t left_trails =
            left.data()[end[0] - 1] > right.data()[end[1] - 1] ? -1 : 0;
        next = {left_leads != 0 ? left.data() + first[0] : right.data() + first[1],
                (left_trails != 0 ? left.data() + end[0] : right.data() + end[1]) - lanes};
        first = {first[0] + (lanes & left_leads), first[1] + (lanes & ~left_leads)};
        end = {end[0] - (lanes & left_trails), end[1] - (lanes & ~left_trails)};
    }
    enclose<lanes>(merged, size);
}

} // namespace

bool EventSorter::has_wide_vectors() {
#ifdef __x86_64__
    return __builtin_cpu_supports("avx512f");
#else
    return false;
#endif
}

std::span<const Event> EventSorter::sort(const Waves& waves, std::span<const NetId> pins) {
    // The busiest pins go last, so that they are merged least often.
    std::array<std::size_t, liberty::max_inputs> keys; // each is (transitions << pin_bits) | pin
    std::size_t busy = 0;
    std::size_t total = 0;
    for (std::size_t pin = 0; pin < pins.size(); ++pin) {
        const std::size_t count = waves[pins[pin]].size();
        if (count > 0) keys[busy++] = count << pin_bits | pin;
        total += count;
    }
    if (busy > 2) std::sort(keys.begin(), keys.begin() + busy);
    if (lists_[0].size() < total + 2 * lanes)
        for (std::vector<Event>& list : lists_) list.resize(2 * total + 2 * lanes);

    Event* sorted = &lists_[0][lanes];
    Event* spare = &lists_[1][lanes];
    Event* next = &lists_[2][lanes];
    std::size_t size = 0;
    for (const std::size_t key : std::span(keys).first(busy)) {
        const std::span<const Tick> wave = waves[pins[pin_of(key)]];
        (wide_ ? write_blocks : write_pairs)(wave, pin_of(key), size == 0 ? sorted : next);
        if (size > 0) {
            (wide_ ? merge_blocks : merge_singly)({sorted, size}, {next, wave.size()}, spare);
            std::swap(sorted, spare);
        }
        size += wave.size();
    }
    return {sorted, size};
}

} // namespace flmagen
