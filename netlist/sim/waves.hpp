// The transitions of every net over one window of time.
#pragma once

#include "netlist/sim/cell_tables.hpp"

#include <algorithm>
#include <memory>
#include <span>

namespace flmagen {

/// Times are from 1 on. Each net's list ends with `never`.
class Waves {
public:
    static constexpr Tick never = Tick{1} << 59;
    /// So many times may be loaded from any place in a wave, past its end too.
    static constexpr std::size_t overread = 8;

    /// Where a wave lies. The default is that of a net that is still.
    struct Place {
        std::size_t first = 0;
        std::size_t count = 0;
    };

    explicit Waves(NetId nets)
        : roomy_(std::clamp<std::size_t>(roomy_per_net * nets, least_roomy, most_roomy)),
          capacity_(2 * roomy_), times_(allocate(capacity_)), places_(nets) {
        times_[0] = never;
    }

    /// The transitions that a window should have: enough to pay for visiting each cell.
    [[nodiscard]] std::size_t roomy() const { return roomy_; }

    /// Leaves every net still.
    void clear() {
        used_ = 1;
        std::ranges::fill(places_, Place{});
    }
    /// For so many times and ends of lists. Spans that were handed out before are no longer valid.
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
    /// `times` must lie elsewhere, as for the next.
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

    // A net's old wave stays where it is when the net gets a new one, so it can be given back.
    [[nodiscard]] Place place_of(NetId net) const { return places_[net]; }
    [[nodiscard]] std::span<const Tick> at(Place place) const {
        return {&times_[place.first], place.count};
    }
    void point(NetId net, Place place) { places_[net] = place; }
    /// Frees what was written since `transitions` had this value.
    void drop_after(std::size_t transitions) { used_ = transitions; }
    void add_nets(std::size_t nets) { places_.resize(nets); }

private:
    /// On exp, a quarter of this takes a sixth longer, and twice this gains nothing sure.
    static constexpr std::size_t roomy_per_net = 400;
    /// The lower bound gives a small design long windows, and the upper keeps a window near 50 MB.
    static constexpr std::size_t least_roomy = 1 << 17;
    static constexpr std::size_t most_roomy = 6 << 20;

    static std::unique_ptr<Tick[]> allocate(std::size_t count);

    std::size_t roomy_;
    std::size_t capacity_;
    /// A vector would spend a fifth of the run on zeros and copies.
    std::unique_ptr<Tick[]> times_;
    std::size_t used_ = 1;
    std::vector<Place> places_;
};

} // namespace flmagen
