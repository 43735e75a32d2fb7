// Writes the objects of constraints as SDC queries, for a netlist whose names are plain
// identifiers.
#pragma once

#include "netlist/mapped/constraints.hpp"
#include "netlist/mapped/parts.hpp"

namespace flmagen {

class SdcPoints {
public:
    explicit SdcPoints(const Netlist& netlist);

    /// For each clock of the constraints, its own SDC name and then the names of the clocks that
    /// are divided from it.
    std::vector<std::vector<std::string>> clocks;

    /// A query for the points, such as [get_pins {a/D b/D}]. It is empty if synthesis removed them
    /// all.
    [[nodiscard]] std::string objects(const std::vector<TimingPoint>& points,
                                      bool with_divided_clocks = true) const;
    /// A query for the output pin that drives a net.
    [[nodiscard]] std::string driver(PinRef output) const;
    /// The command's arguments as text, each with a space before it. Returns nothing if synthesis
    /// removed all the objects of an argument.
    [[nodiscard]] std::optional<std::string> arguments(const SdcCommand& command) const;

private:
    [[nodiscard]] std::string pin_name(CellPin pin) const;
    [[nodiscard]] const liberty::Cell* cell_of(const TimingPoint& point) const;

    const Netlist& netlist_;
    std::vector<std::string> nets_;
    std::vector<NetId> inputs_;
    std::vector<std::string> outputs_;
    std::map<NetId, PinRef> macro_outputs_;            ///< Keyed by each output's hidden net.
    std::map<std::uint32_t, std::uint32_t> instances_; ///< Instance indices, keyed by `origin`.
    std::set<const liberty::Cell*> cells_;
};

} // namespace flmagen
