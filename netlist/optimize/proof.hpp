// Proves that a netlist still computes what it did before some edits.
#pragma once

#include "netlist/graph/open_logic.hpp"
#include "netlist/mapped/netlist.hpp"

#include <functional>

namespace flmagen::optimize {

/// Checks whether two combinational graphs have the same outputs, in order, for all inputs. With
/// `hurried`, it gives up after a fixed amount of work, so that it decides the same cases on every
/// run.
using Prover = std::function<Verdict(const Graph& one, const Graph& other, bool hurried)>;

/// A netlist's gates as a combinational graph. Every cell that is not a gate, such as a register or
/// a macro, is cut out: its outputs become inputs of the graph, and its inputs become outputs.
struct OpenNetlist {
    explicit OpenNetlist(const Netlist& netlist);

    /// A flip-flop that stores in every cycle of the main clock, and does nothing else.
    struct Delay {
        std::size_t data; ///< The index of its data input among the graph's output bits.
        NetId output;
        bool inverts;
    };

    Graph graph;
    Word nets; ///< Each net's signal.
    std::vector<Delay> delays;
    std::vector<const liberty::Cell*> cut_cells; ///< In the netlist's order.
};

/// Two netlists are equivalent if they have the same cut cells, and equivalent logic between those.
Verdict prove_equal(const Netlist& one, const Netlist& other, const Prover& prover);
/// The same check, with the graph `one` in place of the gates of `shape`.
Verdict prove_equal(const Graph& one, const OpenNetlist& shape, const Netlist& other,
                    const Prover& prover);

} // namespace flmagen::optimize
