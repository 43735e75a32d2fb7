// Edits a mapped netlist in place, keeps its drivers, readers and order up to date, and can undo.
#pragma once

#include "netlist/mapped/netlist.hpp"
#include "netlist/optimize/index_sets.hpp"
#include "netlist/optimize/undo_log.hpp"

#include <span>

namespace flmagen::optimize {

/// An index into the netlist's list of instances.
using CellId = std::uint32_t;

/// What the timer and the simulator have yet to catch up with.
struct Changes {
    IndexSet cells; ///< Cells that were added, removed, reconnected or given another type.
    IndexSet nets;  ///< Nets whose driver or readers changed.

    void clear() {
        cells.clear();
        nets.clear();
    }
};

/// Cells and nets keep their numbers. A cell that is removed stays in the list, with a null type.
class Editor {
public:
    explicit Editor(Netlist netlist);

    [[nodiscard]] const Netlist& netlist() const { return netlist_; }
    [[nodiscard]] const Instance& operator[](CellId cell) const { return netlist_.instances[cell]; }
    [[nodiscard]] CellId cells() const { return static_cast<CellId>(netlist_.instances.size()); }
    [[nodiscard]] const std::optional<PinRef>& driver(NetId net) const {
        return wiring_.driver[net];
    }
    [[nodiscard]] const std::vector<PinRef>& readers(NetId net) const {
        return wiring_.readers[net];
    }
    /// The cells that drive a three-state bus; empty for any other net.
    [[nodiscard]] std::span<const CellId> bus_drivers(NetId net) const;
    /// The indices of the output port bits that the net is connected to.
    [[nodiscard]] std::span<const std::uint32_t> output_places(NetId net) const;
    /// The net's index in driven_bits(), if it is an input port's bit.
    [[nodiscard]] std::optional<std::uint32_t> input_place(NetId net) const;
    [[nodiscard]] bool carries_clock(NetId net) const {
        return net < wiring_.carries_clock.size() && wiring_.carries_clock[net];
    }
    [[nodiscard]] bool is_used(NetId net) const {
        return !readers(net).empty() || !output_places(net).empty();
    }
    /// Whether the cell is a combinational gate that touches no clock, and so may be rewritten.
    [[nodiscard]] bool is_logic(CellId cell) const;
    /// The net's driver, if `is_logic` holds for it.
    [[nodiscard]] std::optional<CellId> logic_behind(NetId net) const;
    [[nodiscard]] double area_um2() const { return area_um2_; }

    /// The cell's topological level. It is higher than the rank of any cell that drives an input
    /// with a path through this cell.
    [[nodiscard]] std::uint32_t rank(CellId cell) const { return ranks_[cell]; }
    /// The cells that have not been removed, sorted by rank.
    [[nodiscard]] std::vector<CellId> order() const;
    /// Whether an edit closed a combinational loop, and so must be undone.
    [[nodiscard]] bool has_loop() const { return has_loop_; }

    NetId add_net();
    /// For both `add` and `replace`, the output nets must have no other driver.
    CellId add(const liberty::Cell& type, std::span<const NetId> inputs,
               std::span<const NetId> outputs, std::uint32_t block);
    void replace(CellId cell, const liberty::Cell& type, std::span<const NetId> inputs,
                 std::span<const NetId> outputs);
    void connect(PinRef input, NetId net);
    void remove(CellId cell);
    /// Removes the logic that the changes have left without a reader.
    void sweep();

    [[nodiscard]] const Changes& changes() const { return changes_; }
    void forget_changes() { changes_.clear(); }

    /// Commits the edits since the last call if `keep` is set, and otherwise undoes them. Either
    /// way it clears `changes()`.
    void settle(bool keep);
    /// A copy of the netlist without the removed cells.
    [[nodiscard]] Netlist finished() const;

private:
    void detach(CellId cell);
    void attach(CellId cell);
    void rank_after_inputs(CellId cell);

    Netlist netlist_;
    Connectivity wiring_; ///< Its `order` is not updated after edits.
    std::vector<std::vector<std::uint32_t>> output_places_;
    std::vector<std::optional<std::uint32_t>> input_places_;
    std::vector<std::uint32_t> ranks_;
    double area_um2_;
    double settled_area_um2_;
    bool has_loop_ = false;
    Changes changes_;
    RankQueue raised_;
    UndoLog<Instance> instance_log_{netlist_.instances};
    UndoLog<std::string> name_log_{netlist_.net_names};
    UndoLog<std::optional<PinRef>> driver_log_{wiring_.driver};
    UndoLog<std::vector<PinRef>> reader_log_{wiring_.readers};
    UndoLog<std::uint32_t> rank_log_{ranks_};
};

} // namespace flmagen::optimize
