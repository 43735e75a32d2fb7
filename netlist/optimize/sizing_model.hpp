// A netlist while it is sized: its prices, and what a cell or a net costs at those prices.
#pragma once

#include "netlist/optimize/sizing.hpp"
#include "netlist/optimize/sizing_effort.hpp"
#include "netlist/optimize/sizing_tables.hpp"
#include "netlist/optimize/timer.hpp"

#include <span>
#include <unordered_map>

namespace flmagen::sizing {

/// Keeps a divisor from being zero.
inline constexpr double nearly_zero = 1e-9;

using PinPrices = std::array<std::array<double, liberty::max_inputs>, liberty::max_outputs>;

/// A net as its driver and its readers see it. Prices are in fJ per cycle.
struct NetState {
    double toggles = 0;
    double load_ff = 0;
    double slew_ps = 0;
    double slew_limit_ps = 0;
    double delay_price = 0; ///< Per ps.
    double slew_price = 0;
    double load_price = 0; ///< Per fF.
};

using OutputStates = std::array<NetState, liberty::max_outputs>;

struct InstanceState {
    PinPrices share{}; ///< The fraction of each output's delay price that is passed to each input.
    std::array<double, liberty::max_inputs> slew_price{};
    double setup_price = 0;
};

/// Every cost here is the sum of energy, weighted area and priced delay, in fJ per cycle.
class Model {
public:
    Model(Netlist unsized, const liberty::Catalog& cells, const Environment& world,
          SizingRequest request);

    optimize::Editor editor;
    const Netlist& netlist = editor.netlist();
    optimize::Timer timer;
    const liberty::Catalog& catalog;
    const Environment& environment;
    /// The units of SizingEffort: the delay and the switching energy of an inverter with a fan-out
    /// of four.
    double gate_delay_ps;
    double gate_fj;
    std::vector<NetState> nets;
    std::vector<InstanceState> instances; ///< Indexed like the netlist's instances.
    std::vector<double> output_prices;    ///< The price per ps of delay at each output bit.

    const SharedGrid& summary(const liberty::Cell& cell);
    const std::vector<const liberty::Cell*>& sizes_of(const liberty::Cell& cell);
    /// An input pin's capacitance, plus the estimate for its wire.
    [[nodiscard]] double pin_ff(const liberty::Cell& cell, std::size_t pin) const;
    [[nodiscard]] OutputStates outputs_of(const Instance& instance) const;
    [[nodiscard]] double delay_price_at(PinRef pin) const;

    /// A cell's cost, given the slews of its input nets and the state of the nets that it drives.
    /// The load that it puts on its inputs is not included.
    double drive_cost(const liberty::Cell& cell, std::span<const NetId> inputs,
                      const PinPrices& share, const OutputStates& outputs);
    /// What the net's driver and its switching would cost, were the net in this state.
    double net_cost(NetId net, const NetState& state);

private:
    /// The penalty for nearing or passing a limit on slew or load.
    [[nodiscard]] double excess_fj(double value, double limit) const;

    double area_weight_;
    Instance port_driver_; ///< The external flip-flop that is assumed to drive an input port.
    InstanceState port_state_;
    std::unordered_map<const liberty::Cell*, SharedGrid> summaries_;
    /// A cache of one entry, since most calls of `summary` ask for the same cell as the last one.
    const liberty::Cell* last_cell_ = nullptr;
    const SharedGrid* last_summary_ = nullptr;
    std::unordered_map<const liberty::Cell*, std::vector<const liberty::Cell*>> sizes_;
};

} // namespace flmagen::sizing
