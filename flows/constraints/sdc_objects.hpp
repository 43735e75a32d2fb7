// Finds a design's ports, cells, pins and nets by the names and patterns of an SDC file.
#pragma once

#include "netlist/mapped/constraints.hpp"

#include <unordered_map>

namespace flmagen {

/// Hierarchy may be divided by '/' or '.', and a bus's name stands for all of its bits.
class SdcObjects {
public:
    enum class Type { clock, port, cell, pin, net };

    /// No clock has been taken from the netlist's inputs yet.
    SdcObjects(const Netlist& netlist, const std::vector<Clock>& clocks);

    /// `*` and `?` match within a level, or with `at_any_level` across and from any.
    std::vector<TimingPoint> find(Type type, const std::string& pattern, bool at_any_level = false);
    [[nodiscard]] std::string name_of(const TimingPoint& point) const;
    /// The net of a port, a pin or a net.
    [[nodiscard]] std::optional<NetId> net_of(const TimingPoint& point) const;

    /// A word that stands for the object in a script, and that no pattern matches by chance.
    static std::string handle(const TimingPoint& point);
    [[nodiscard]] std::optional<TimingPoint> from_handle(const std::string& word) const;

private:
    using Index = std::unordered_map<std::string, std::vector<TimingPoint>>;

    [[nodiscard]] Index index_of(Type type) const;
    [[nodiscard]] std::size_t count_of(TimingPoint::Kind kind) const;

    const Netlist& netlist_;
    const std::vector<Clock>& clocks_;
    /// Input bits, and output bits.
    std::array<std::vector<std::pair<std::string, NetId>>, 2> ports_;
    std::map<Type, Index> indexes_; ///< Each is made when it is first needed.
};

} // namespace flmagen
