// A picture of a generated unit: its blocks in their pipeline stages, and the bits between them.
#pragma once

#include "flows/system/workspace.hpp"
#include "gen/units/unit.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// In Graphviz's language. `shares` may be empty, or have no energies.
std::string write_diagram(const Unit& unit, const Graph& graph, const std::vector<Share>& shares);

/// Has Graphviz draw it, with the report's shares of the energy, and keeps it as `<top>.svg`. If
/// Graphviz is missing or fails, the report gets a warning instead.
void report_diagram(Report& report, const Unit& unit, const Graph& graph, Workspace& workspace);

} // namespace flmagen
