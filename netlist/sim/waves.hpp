// The transitions of every net over one window of time.
#pragma once

#include "netlist/sim/cell_tables.hpp"

#include <algorithm>
#include <memory>
#include <span>

namespace flmagen {

/// A wave is the sorted list of a net's transition times. Times start at 1, and each list ends with
/// `never`.
class Waves {
public:
    static constexpr Tick never = Tick{1} << 59;
    /// A vector load may read this many times from any position in a wave, even past its end.
    static constexpr std::size_t overread = 8;

    /// A wave's position in the buffer. The default is the empty wave of a net that does not
    /// toggle.
    struct Place {
        std::size_t first = 0;
        std::size_t count = 0;
    };

    explicit Waves(NetId nets)
        : roomy_(std::clamp<std::size_t>(roomy_per_net * nets, least_roomy, most_roomy)),
          capacity_(2 * roomy_), times_(allocate(capacity_)), places_(nets) {
        times_[0] = never;
    }

    /// The number of transitions to aim for in a window: enough to amortize the visit to each cell.
    [[nodiscard]] std::size_t roomy() const { return roomy_; }

    /// Empties every net's wave.
    void clear() {
        used_ = 1;
        std::ranges::fill(places_, Place{});
    }
    /// Reserves space for `count` more entries, counting each list's `never`. This invalidates the
    /// spans that were returned before.
    void make_room(std::size_t count) {
        if (used_ + count + overread <= capacity_) return;
        capacity_ = 2 * (used_ + count);
        const auto old = std::exchange(times_, allocate(capacity_));
        std::copy_n(old.get(), used_, times_.get());
    }
    /// Where the next wave is written, before `claim` gives it to a net.
    Tick* room() { return &times_[used_]; }
    void claim(NetId net, std::size_t count) {
        places_[net] = {used_, count};
        used_ += count;
        times_[used_++] = never;
    }
    /// Here and in `assign`, `times` must not point into this object's buffer.
    void copy_to_room(std::span<const Tick> times) {
        make_room(times.size() + 1);
        std::ranges::copy(times, room());
    }
    void assign(NetId net, std::span<const Tick> times) {
        copy_to_room(times);
        claim(net, times.size());
    }
    std::span<const Tick> operator[](NetId net) const { return at(places_[net]); }
    [[nodiscard]] std::size_t transitions() const { return used_; }

    // A net's old wave stays in the buffer when the net gets a new one, so it can be restored.
    [[nodiscard]] Place place_of(NetId net) const { return places_[net]; }
    [[nodiscard]] std::span<const Tick> at(Place place) const {
        return {&times_[place.first], place.count};
    }
    void point(NetId net, Place place) { places_[net] = place; }
    /// Frees what was written since `transitions` had this value.
    void drop_after(std::size_t transitions) { used_ = transitions; }
    void add_nets(std::size_t nets) { places_.resize(nets); }

private:
    /// On the exp unit, a quarter of this value makes simulation a sixth slower, and twice this
    /// value gives no clear gain.
    static constexpr std::size_t roomy_per_net = 400;
    /// The lower bound gives a small design long windows, and the upper keeps a window near 50 MB.
    static constexpr std::size_t least_roomy = 1 << 17;
    static constexpr std::size_t most_roomy = 6 << 20;

    static std::unique_ptr<Tick[]> allocate(std::size_t count);

    std::size_t roomy_;
    std::size_t capacity_;
    /// A std::vector would spend a fifth of the run time on zeroing and copying.
    std::unique_ptr<Tick[]> times_;
    std::size_t used_ = 1;
    std::vector<Place> places_;
};

} // namespace flmagen
