// The SDC commands that give lists of objects, and the reading of such lists.
#pragma once

#include "flows/constraints/sdc_objects.hpp"
#include "flows/tools/tcl.hpp"

#include <set>

namespace flmagen {

class SdcQueries {
public:
    using Kind = TimingPoint::Kind;
    using Type = SdcObjects::Type;
    using Points = std::vector<TimingPoint>;

    SdcQueries(const Netlist& design, const std::vector<Clock>& clocks)
        : objects(design, clocks), design_(design), clocks_(clocks) {}

    /// get_ports, all_inputs and the like.
    std::map<std::string, TclCommand> commands();
    /// A bare name is looked for among each type in turn.
    Points resolve(const std::string& list, const std::vector<Type>& types,
                   bool at_any_level = false);
    Points resolve_any(const std::string& list);
    /// The clocks, inputs or outputs in a list.
    Points only(Kind kind, const std::string& list);

    SdcObjects objects;
    std::set<std::string> unmatched; ///< The names that found nothing.

private:
    const Netlist& design_;
    const std::vector<Clock>& clocks_;
};

} // namespace flmagen
