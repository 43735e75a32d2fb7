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

    explicit Waves(NetId nets) : places_(nets) { clear(); }

    /// Leaves every net still.
    void clear() {
        times_.assign(1, never);
        std::ranges::fill(places_, Place{});
    }
    void set(NetId net, std::span<const Tick> times) {
        places_[net] = {times_.size(), times.size()};
        times_.insert(times_.end(), times.begin(), times.end());
        times_.push_back(never);
    }
    /// Valid until the next `set`.
    std::span<const Tick> operator[](NetId net) const {
        return {&times_[places_[net].first], places_[net].count};
    }
    [[nodiscard]] std::size_t transitions() const { return times_.size(); }

private:
    struct Place {
        std::size_t first = 0;
        std::size_t count = 0;
    };

    std::vector<Tick> times_;
    std::vector<Place> places_;
};

} // namespace flmagen
