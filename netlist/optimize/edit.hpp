// A change to a netlist, held as plain data so that it can be ranked, tried, undone, and applied to
// another copy of the netlist.
#pragma once

#include "liberty/catalog.hpp"
#include "netlist/optimize/editor.hpp"

#include <boost/container/small_vector.hpp>
#include <boost/container/static_vector.hpp>

namespace flmagen::optimize {

using InputNets = boost::container::static_vector<NetId, liberty::max_gate_inputs>;
using OutputNets = boost::container::static_vector<NetId, liberty::max_outputs>;

/// Applying an edit also removes any logic that it leaves without fan-out.
struct Edit {
    /// An edit numbers its new nets from this value on, in the order of the gates that drive them.
    static constexpr NetId first_new_net = NetId{1} << 31;

    /// A gate to add. If an output net already has a driver, this gate replaces that driver.
    struct Gate {
        const liberty::Cell* type;
        InputNets inputs;
        OutputNets outputs;
    };
    /// The readers of one net move to another.
    struct Merge {
        NetId from;
        NetId to;
    };

    CellId home = 0; ///< The cell that the edit was proposed for. New cells join its block.
    boost::container::static_vector<Gate, 10> gates{}; ///< In topological order.
    boost::container::static_vector<Merge, 1> merges{};

    /// Whether the edit is still valid after other edits have altered the cells in `changed`.
    [[nodiscard]] bool fits(const Editor& editor, const IndexSet& changed) const;
    void apply(Editor& editor) const;
};

/// Traces a net back through buffers and inverters. Returns the source net, and whether the path
/// inverts.
std::pair<NetId, bool> root_of(const Editor& editor, NetId net);

/// An inverter that reads the net, if there is one.
std::optional<CellId> inverter_on(const Editor& editor, NetId net);

/// Builds an Edit, and reuses existing inverters where it can.
class Draft {
public:
    Draft(const Editor& editor, const liberty::Catalog& catalog, CellId home)
        : editor_(editor), inverter_(*catalog.inverters.front()), edit_{home} {}

    /// Adds a gate, and returns its output net.
    NetId add(const liberty::Cell& type, const InputNets& inputs);
    /// A net that carries the inverse, through a new inverter if there is none yet.
    NetId inverse(NetId net);
    /// Gives a net of the netlist a new driver.
    void drive(NetId net, const liberty::Cell& type, const InputNets& inputs);
    /// Like `drive`, but the new gate computes the net's inverse. If an inverter reads the net, the
    /// gate replaces it, and a new inverter drives the net for any other readers. Returns the
    /// gate's output.
    NetId drive_inverse(NetId net, const liberty::Cell& type, const InputNets& inputs);

    Edit& edit() { return edit_; }

private:
    const Editor& editor_;
    const liberty::Cell& inverter_;
    Edit edit_;
    NetId next_net_ = Edit::first_new_net;
};

} // namespace flmagen::optimize
