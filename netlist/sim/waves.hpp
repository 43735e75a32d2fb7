// The transitions of every net over one window of time.
#pragma once

#include "netlist/sim/cell_tables.hpp"

#include <algorithm>
#include <span>

namespace flmagen {

/// Times are from 1 on. Each net's list ends with `never`.
class Waves {
public:
    static constexpr Tick never = Tick{1} << 59;

    explicit Waves(NetId nets) : times_(1, never), places_(nets) {}

    /// Leaves every net still.
    void clear() {
        used_ = 1;
        std::ranges::fill(places_, Place{});
    }
    /// For so many times and ends of lists. Spans that were handed out before are no longer valid.
    void make_room(std::size_t count) {
        if (used_ + count > times_.size()) times_.resize(2 * (used_ + count));
    }
    /// Where the next wave is written, before `claim` gives it to a net.
    Tick* room() { return &times_[used_]; }
    void claim(NetId net, std::size_t count) {
        places_[net] = {used_, count};
        used_ += count;
        times_[used_++] = never;
    }
    std::span<const Tick> operator[](NetId net) const {
        return {&times_[places_[net].first], places_[net].count};
    }
    [[nodiscard]] std::size_t transitions() const { return used_; }

private:
    struct Place {
        std::size_t first = 0;
        std::size_t count = 0;
    };

    std::vector<Tick> times_;
    std::size_t used_ = 1;
    std::vector<Place> places_;
};

} // namespace flmagen
