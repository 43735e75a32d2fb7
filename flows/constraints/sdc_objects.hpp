// Maps the objects that OpenSTA found in the design's hierarchy to points of the flat netlist.
#pragma once

#include "flows/constraints/sdc_evaluation.hpp"
#include "netlist/mapped/constraints.hpp"

#include <unordered_map>

namespace flmagen {

class SdcObjects {
public:
    using Points = std::vector<TimingPoint>;

    /// How a command uses an object. The flat netlist has no submodules, so this decides what
    /// replaces a submodule or its pin.
    enum class Use {
        plain,   ///< A submodule's pin is replaced by the pins that it drives.
        source,  ///< A clock's source: a submodule's pin becomes its driver.
        through, ///< As `plain`, and a submodule becomes the pins that its outputs drive.
        end,     ///< A path's start or end: in RTL, a submodule becomes its registers.
    };

    /// The design's clock must still be among its inputs. With `is_mapped_anew` the design is yet
    /// to be synthesized, so only objects that survive synthesis are found: ports, registers and
    /// instances of library cells.
    SdcObjects(const Netlist& design, const liberty::Library& library, bool is_mapped_anew);

    void add_clock(const std::string& name, std::uint32_t index) { clocks_[name] = index; }
    [[nodiscard]] Points find(const NamedObject& object, Use use) const;
    /// The net of a port, a pin or a net.
    [[nodiscard]] std::optional<NetId> net_of(const NamedObject& object) const;
    /// The index in stimulus_bits of the input or macro output that drives a net, directly or
    /// through buffers alone.
    [[nodiscard]] std::optional<std::uint32_t> input_behind(NetId net) const;
    /// The total capacitance of the pins that a net drives.
    [[nodiscard]] double pin_load_ff(NetId net) const;

private:
    [[nodiscard]] Points find_pin(const std::string& name, Use use) const;
    [[nodiscard]] Points find_cell(const std::string& name, Use use) const;
    [[nodiscard]] Points find_in_library(const NamedObject& object) const;
    [[nodiscard]] Points driver_of(NetId net) const;
    /// The pins and ports that a net reaches inside a scope, or outside it.
    [[nodiscard]] Points loads_of(NetId net, std::uint32_t scope, bool inside) const;
    [[nodiscard]] bool is_inside(std::uint32_t instance, std::uint32_t scope) const;
    /// Adds the instance's pin to `points`, if it survives synthesis.
    void add_pin(std::uint32_t instance, std::uint32_t number, Points& points) const;

    const Netlist& design_;
    const liberty::Library& library_;
    bool anew_;
    Connectivity wiring_;
    std::vector<NetId> inputs_;
    std::vector<NetId> outputs_;
    std::map<std::string, std::uint32_t> clocks_;
    std::unordered_map<std::string, TimingPoint> ports_;
    std::unordered_map<std::string, std::uint32_t> cells_;
    std::unordered_map<std::string, std::uint32_t> scopes_;
    std::unordered_map<std::string, NetId> nets_;
};

} // namespace flmagen
