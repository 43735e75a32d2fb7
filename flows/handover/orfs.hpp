// Runs OpenROAD-flow-scripts on a unit, through detailed routing and extraction.
#pragma once

#include "flows/handover/platform.hpp"
#include "flows/system/console.hpp"
#include "flows/system/workspace.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// The checkout that FLMAGEN_ORFS names, with its OpenROAD.
class Orfs {
public:
    static constexpr const char* variable = "FLMAGEN_ORFS";

    /// Throws RunError, which says how to get what is missing.
    Orfs();

    [[nodiscard]] const std::filesystem::path& folder() const { return flow_; }
    [[nodiscard]] std::string version() const;
    /// Throws if the library is no platform's own, or if the checkout lacks that platform.
    void require_platform(const Destination& destination, const std::string& library) const;

    /// The workspace holds `config` and the files that it names. It then keeps layout.log, and
    /// unless a stage failed `<top>.routed.v`, `.sdc`, `.spef` and `.def`. The report has
    /// OpenROAD's own figures.
    LayoutReport route(const std::string& config, const std::string& top, const Platform& platform,
                       Workspace& workspace, int jobs, Console& console) const;

private:
    std::filesystem::path flow_;
    std::filesystem::path openroad_;
};

} // namespace flmagen
