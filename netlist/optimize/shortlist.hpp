// Keeps the most promising of many edits, by an estimate that needs no simulation.
#pragma once

#include "netlist/optimize/workbench.hpp"

#include <unordered_map>

namespace flmagen::optimize {

/// What the estimate needs of each type of gate.
class GatePrices {
public:
    struct Prices {
        std::array<liberty::Truth, liberty::max_outputs> truths{};
        /// The energy of one toggle of each input.
        std::array<double, liberty::max_gate_inputs> input_fj{};
        /// The energy of one toggle of each output.
        std::array<double, liberty::max_outputs> output_fj{};
    };

    GatePrices(const liberty::Catalog& catalog, const Netlist& netlist, double wire_ff);
    const Prices& operator[](const liberty::Cell* type) const { return prices_.at(type); }

private:
    std::unordered_map<const liberty::Cell*, Prices> prices_;
};

class Shortlist {
public:
    Shortlist(const Workbench& bench, const GatePrices& prices, std::size_t length)
        : bench_(bench), prices_(prices), length_(length) {}

    /// Keeps the edit if it is among the best so far. An edit that only replaces the cell with one
    /// gate on the same inputs is ignored.
    void offer(const Edit& edit);
    /// The edits that were kept, the best first.
    [[nodiscard]] std::vector<Edit> edits() const;

private:
    const Workbench& bench_;
    const GatePrices& prices_;
    std::size_t length_;
    std::vector<std::pair<double, Edit>> kept_;
};

} // namespace flmagen::optimize
