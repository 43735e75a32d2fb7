// A flat netlist of library cells.
#pragma once

#include "base/error.hpp"
#include "liberty/library.hpp"
#include "netlist/verilog/line_origins.hpp"

#include <memory>
#include <optional>

namespace flmagen {

/// Nets 0 and 1 are the constants 0 and 1.
using NetId = std::uint32_t;
inline constexpr NetId first_net = 2;

struct Instance {
    std::string name;
    const liberty::Cell* cell = nullptr;
    std::vector<NetId> inputs;  ///< In the order of the cell's pins.
    std::vector<NetId> outputs; ///< Even an unconnected output has a net of its own.
    std::uint32_t block = 0;
    std::size_t line = 0;
    std::uint32_t scope = 0;
    /// A macro or a wide cell is split into consecutive instances. This is the index among them.
    std::uint32_t part = 0;
    /// A mask of the inputs that close a combinational loop. The topological order ignores these
    /// pins, and timing paths start at them.
    std::uint32_t loop_pins = 0;
    /// Its index in the design that the user gave, if it stands for a cell of that design.
    std::optional<std::uint32_t> origin{};

    [[nodiscard]] bool is_clocked() const { return cell->stores() || cell->macro_clocks != 0; }
    /// A filler, tap or decap, which has no signal pin.
    [[nodiscard]] bool is_physical() const {
        return cell->inputs.empty() && cell->outputs.empty() &&
               cell->kind == liberty::Cell::Kind::combinational;
    }
};

/// An instance of a module in the design before it was flattened.
struct Scope {
    std::string path; ///< What the names of its cells and nets start with; empty for the top.
    std::string module;
    std::uint32_t parent = 0;
};

struct NetPort {
    std::string name;
    std::vector<NetId> bits; ///< Least significant first.
    bool is_bus = false;
    int left = 0; ///< The range as declared.
    int right = 0;

    [[nodiscard]] std::string bit_name(std::size_t bit) const;
};

/// The levels that a simulation starts from; nets that are left out follow from the others.
using StartLevels = std::vector<std::pair<NetId, bool>>;

struct Netlist {
    std::string name;
    std::string file; ///< `file` and `origins` give the source locations for messages.
    LineOrigins origins;
    std::shared_ptr<const liberty::Library> library;
    std::vector<std::string> net_names{"1'b0", "1'b1"};
    /// Further names of nets, from `assign` and from the ports of submodules.
    std::vector<std::pair<std::string, NetId>> aliases;
    /// The names and ranges of its modules' buses, without bits.
    std::vector<NetPort> declared_buses;
    std::vector<Instance> instances;
    std::vector<std::string> blocks{"top"};
    std::vector<Scope> scopes{Scope{}}; ///< Each scope comes after its parent.
    std::optional<NetPort> clock;       ///< The first clock, if it is a port of one bit.
    std::vector<NetPort> inputs;        ///< The input ports other than `clock`.
    std::vector<NetPort> outputs;
    std::vector<std::size_t> clock_places; ///< The other clocks' indices in stimulus_bits.
    StartLevels initial;                   ///< From the `init` attributes of its wires.
    /// The modules before flattening, as plain Verilog. The reader fills it in only on request.
    std::shared_ptr<const std::string> outline;
    std::vector<std::string> warnings; ///< The warnings from reading the netlist.

    [[nodiscard]] NetId nets() const { return static_cast<NetId>(net_names.size()); }
    NetId add_net(std::string net_name);
    /// The place in the user's files of an instance's line.
    [[nodiscard]] Location locate(std::size_t line) const { return origin_of(origins, line, file); }
    /// The total cell area, without fillers, taps and decaps.
    [[nodiscard]] double area_um2() const;
    /// The inputs and recorded nets that are clocks. An operation is a cycle of the first.
    [[nodiscard]] std::vector<NetId> clock_nets() const;
    /// The library cells in use, each listed once, sorted by name.
    [[nodiscard]] std::vector<const liberty::Cell*> cells() const;
    /// Moves this input to `clock`; false if there is no such input of one bit.
    bool take_clock(const std::string& port);
};

/// The error for a netlist that cannot be simulated, but whose cells can still be counted.
struct Unsimulable : InputError {
    Unsimulable(const InputError& cause, Netlist counted)
        : InputError(cause), netlist(std::make_shared<Netlist>(std::move(counted))) {}

    std::shared_ptr<const Netlist> netlist; ///< Its pins may be unconnected.
};

std::vector<NetId> all_bits(const std::vector<NetPort>& ports);
/// The clock, if there is one, and then the inputs' bits.
std::vector<NetId> driven_bits(const Netlist& netlist);

/// For each net, whether a cell reads it or it is an output.
std::vector<bool> used_nets(const Netlist& netlist);

/// A macro's logic is not simulated. Each of its outputs that is in use copies a hidden net, which
/// the stimulus drives with the output's recorded values.
struct RecordedNet {
    NetId hidden;
    NetId output;
};
std::vector<RecordedNet> recorded_nets(const Netlist& netlist);
/// What a stimulus gives values for: the inputs' bits, and then the macros' hidden nets.
std::vector<NetId> stimulus_bits(const Netlist& netlist);
/// The clock, if there is one, and then stimulus_bits.
std::vector<NetId> simulated_bits(const Netlist& netlist);

struct PinRef {
    std::uint32_t instance;
    std::uint32_t pin;

    bool operator==(const PinRef&) const = default;
};

/// Whether a change of this input reaches the outputs without waiting for a clock.
bool passes_through(const Instance& instance, std::size_t input);

/// Each net's driver and readers, and a topological order of the cells.
struct Connectivity {
    /// Refuses a combinational loop that has no `loop_pins`.
    explicit Connectivity(const Netlist& netlist);

    std::vector<std::optional<PinRef>> driver;
    std::vector<std::vector<PinRef>> readers;
    std::vector<std::uint32_t> order; ///< The order ignores the inputs of flip-flops and latches.
    /// The nets that several three-state cells drive, with those cells. `driver` has the last.
    std::map<NetId, std::vector<std::uint32_t>> buses;
    /// The clock inputs, and then the divided clocks: register outputs that drive the clock pin of
    /// a flip-flop which no clock input reaches.
    std::vector<NetId> clocks;
    /// For each net, whether it is a clock, or is derived from one on the way to a clock pin.
    std::vector<bool> carries_clock;
    /// For each such net, the index of the first of `clocks` that reaches it.
    std::vector<std::uint32_t> clock_of;

    [[nodiscard]] bool drives_clock(const Instance& instance) const {
        return !instance.outputs.empty() && carries_clock[instance.outputs[0]];
    }
    /// Whether it is a buffer or an inverter of a clock tree, or a dummy load that balances one.
    [[nodiscard]] bool repeats_clock(const Instance& instance) const {
        return drives_clock(instance) && instance.inputs.size() == 1 &&
               instance.cell->kind == liberty::Cell::Kind::combinational;
    }
    /// For a divided clock, the clock of the register that generates it, if a clock reaches that
    /// register.
    [[nodiscard]] std::optional<std::uint32_t> parent_of(const Netlist& netlist,
                                                         std::uint32_t clock) const;
};

/// Extends the marked nets to their whole fan-in cone, back to the ports and registers.
void mark_cone(const Netlist& netlist, const Connectivity& wiring, std::vector<bool>& marked);

} // namespace flmagen
