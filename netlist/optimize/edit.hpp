// An edit as data, so that it can be ranked, tried, undone, and made on another copy of the
// netlist.
#pragma once

#include "liberty/catalog.hpp"
#include "netlist/optimize/editor.hpp"

#include <boost/container/small_vector.hpp>
#include <boost/container/static_vector.hpp>

namespace flmagen::optimize {

using InputNets = boost::container::static_vector<NetId, liberty::max_gate_inputs>;
using OutputNets = boost::container::static_vector<NetId, liberty::max_outputs>;

/// Logic that it leaves without a reader is removed.
struct Edit {
    /// The nets that it adds are numbered from here on, in the order of the gates that drive them.
    static constexpr NetId first_new_net = NetId{1} << 31;

    /// It takes its outputs over from their drivers.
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

    CellId home = 0; ///< The cell that it is made for, whose block the new cells join.
    boost::container::static_vector<Gate, 10> gates{}; ///< Each after those that it reads.
    boost::container::static_vector<Merge, 1> merges{};

    /// Whether it can still be made, after other edits have changed these cells.
    [[nodiscard]] bool fits(const Editor& editor, const IndexSet& changed) const;
    void apply(Editor& editor) const;
};

/// The net of which this one is a buffered copy or an inverse, and whether it is the inverse.
std::pair<NetId, bool> root_of(const Editor& editor, NetId net);

/// An inverter that reads the net, if there is one.
std::optional<CellId> inverter_on(const Editor& editor, NetId net);

/// Puts an edit together, and reuses the inverters that are there.
class Draft {
public:
    Draft(const Editor& editor, const liberty::Catalog& catalog, CellId home)
        : editor_(editor), inverter_(*catalog.inverters.front()), edit_{home} {}

    /// The gate's output.
    NetId add(const liberty::Cell& type, const InputNets& inputs);
    /// A net that carries the inverse, through a new inverter if there is none yet.
    NetId inverse(NetId net);
    /// Gives a net of the netlist a new driver.
    void drive(NetId net, const liberty::Cell& type, const InputNets& inputs);
    /// The same with a gate that computes the net's inverse. It replaces an inverter that reads
    /// the net, and a new inverter serves the other readers. Returns the gate's output.
    NetId drive_inverse(NetId net, const liberty::Cell& type, const InputNets& inputs);

    Edit& edit() { return edit_; }

private:
    const Editor& editor_;
    const liberty::Cell& inverter_;
    Edit edit_;
    NetId next_net_ = Edit::first_new_net;
};

} // namespace flmagen::optimize
