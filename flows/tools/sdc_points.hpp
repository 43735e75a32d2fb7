// Names the objects of constraints as an SDC file does, for a netlist with plain names.
#pragma once

#include "netlist/mapped/constraints.hpp"
#include "netlist/mapped/parts.hpp"

namespace flmagen {

class SdcPoints {
public:
    explicit SdcPoints(const Netlist& netlist);

    /// The names that stand for one of the constraints' clocks: its own first, and then those of
    /// the clocks that are divided from it.
    std::vector<std::vector<std::string>> clocks;

    /// Such as [get_pins {a/D b/D}]. It is empty if synthesis has left none of them.
    [[nodiscard]] std::string objects(const std::vector<TimingPoint>& points,
                                      bool with_divided_clocks = true) const;
    /// The pin that drives a net.
    [[nodiscard]] std::string driver(PinRef output) const;
    /// Each with a blank before it; nothing if one of them has lost all its objects.
    [[nodiscard]] std::optional<std::string> arguments(const SdcCommand& command) const;

private:
    [[nodiscard]] std::string pin_name(CellPin pin) const;
    [[nodiscard]] const liberty::Cell* cell_of(const TimingPoint& point) const;

    const Netlist& netlist_;
    std::vector<std::string> nets_;
    std::vector<NetId> inputs_;
    std::vector<std::string> outputs_;
    std::map<NetId, PinRef> macro_outputs_;            ///< By their hidden nets.
    std::map<std::uint32_t, std::uint32_t> instances_; ///< By their origins.
    std::set<const liberty::Cell*> cells_;
};

} // namespace flmagen
