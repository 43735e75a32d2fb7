// Finds in a flat netlist what OpenSTA has found in the design's outline.
#pragma once

#include "flows/constraints/sdc_evaluation.hpp"
#include "netlist/mapped/constraints.hpp"

#include <unordered_map>

namespace flmagen {

class SdcObjects {
public:
    using Points = std::vector<TimingPoint>;

    /// What a command does with an object, which decides what stands for a submodule or its pin.
    enum class Use {
        plain,   ///< A submodule's pin stands for the pins that its signal goes on to.
        source,  ///< Of a clock or a constant: that pin stands for the one that drives it.
        through, ///< As `plain`; a submodule stands for the pins that its outputs go on to.
        end,     ///< Of a path: in RTL, a submodule stands for its registers.
    };

    /// No clock has been taken from the design's inputs yet. If it `is_mapped_anew`, only what
    /// outlasts synthesis is found: ports, registers and the library's own cells.
    SdcObjects(const Netlist& design, const liberty::Library& library, bool is_mapped_anew);

    void add_clock(const std::string& name, std::uint32_t index) { clocks_[name] = index; }
    [[nodiscard]] Points find(const NamedObject& object, Use use) const;
    /// The net of a port, a pin or a net.
    [[nodiscard]] std::optional<NetId> net_of(const NamedObject& object) const;
    /// The input or the macro's output that a net repeats through nothing but buffers, by its place
    /// in stimulus_bits.
    [[nodiscard]] std::optional<std::uint32_t> input_behind(NetId net) const;
    /// Of the pins that a net drives.
    [[nodiscard]] double pin_load_ff(NetId net) const;

private:
    [[nodiscard]] Points find_pin(const std::string& name, Use use) const;
    [[nodiscard]] Points find_cell(const std::string& name, Use use) const;
    [[nodiscard]] Points find_in_library(const NamedObject& object) const;
    [[nodiscard]] Points driver_of(NetId net) const;
    /// The pins and ports that a net reaches inside a scope, or outside it.
    [[nodiscard]] Points loads_of(NetId net, std::uint32_t scope, bool inside) const;
    [[nodiscard]] bool is_inside(std::uint32_t instance, std::uint32_t scope) const;
    /// Adds the instance's pin, if it outlasts synthesis.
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
