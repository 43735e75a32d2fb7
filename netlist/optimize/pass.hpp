// A pass of the search proposes edits for one cell at a time.
#pragma once

#include "base/random.hpp"
#include "netlist/optimize/effort.hpp"
#include "netlist/optimize/proof.hpp"
#include "netlist/optimize/shortlist.hpp"
#include "netlist/optimize/structures.hpp"

namespace flmagen::optimize {

/// What the passes of one search share.
struct Materials {
    Materials(const liberty::Catalog& catalog, const Netlist& netlist, double wire_ff,
              Prover prover)
        : catalog(catalog), prices(catalog, netlist, wire_ff), structures(catalog),
          prover(std::move(prover)) {}

    const liberty::Catalog& catalog;
    GatePrices prices;
    Structures structures;
    Prover prover;
    /// Whether edits may change the values that a pipeline's internal registers hold.
    bool may_change_registers = false;
};

class Pass {
public:
    virtual ~Pass() = default;

    /// Whether the pass has edits for this cell of logic.
    [[nodiscard]] virtual bool takes(const Editor& editor, CellId cell) const = 0;
    /// Returns at most `count` edits, the most promising first. Several threads call this at once.
    [[nodiscard]] virtual std::vector<Edit> candidates(const Workbench& bench, CellId cell,
                                                       std::size_t count, Random& random) const = 0;
    /// A pass whose edits change what nets compute needs a proof of its own. `after` is the edited
    /// netlist. Returns nothing if the usual equivalence check is enough.
    [[nodiscard]] virtual std::optional<Verdict> prove(const Netlist& /*after*/) const {
        return std::nullopt;
    }
};

/// Makes a pass for the netlist that it is about to run on.
using PassMaker = std::unique_ptr<const Pass> (*)(const Materials&, const Netlist&);

/// Pin swapping and gate sizing: tries a cell's equivalent pin orders, and its nearest sizes.
std::unique_ptr<const Pass> pins_and_sizes(const Materials& materials, const Netlist& netlist);
/// Rebuilds a net's function from nearby nets, with up to three gates.
std::unique_ptr<const Pass> resubstitution(const Materials& materials, const Netlist& netlist);
/// Replaces full and half adder cells with small gates.
std::unique_ptr<const Pass> adders_from_gates(const Materials& materials, const Netlist& netlist);
/// Exchanges two inputs of equal weight among the full adders of one heap.
std::unique_ptr<const Pass> equal_weight_swaps(const Materials& materials, const Netlist& netlist);

} // namespace flmagen::optimize
