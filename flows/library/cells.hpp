// Loads the cell library of a run.
#pragma once

#include "base/flags.hpp"
#include "flows/library/pdk.hpp"
#include "liberty/catalog.hpp"
#include "reports/report.hpp"

namespace flmagen {

struct LibraryOptions {
    std::string pdk;
    std::vector<std::string> liberty;
    std::vector<std::string> dont_use; ///< Each entry is a comma-separated list of patterns.

    void bind(FlagBinder& flags);
};

/// The library's files, located and hashed but not yet parsed.
struct LibrarySource {
    LibrarySource(const LibraryOptions& options, Console& console);

    /// The arguments that make another flmagen take the same cells.
    [[nodiscard]] std::vector<std::string> arguments() const;

    Pdk pdk;
    PdkReport report; ///< Its voltage and temperature are not filled in yet.
    bool custom;      ///< Whether the files were given with --liberty.
    std::vector<std::string> dont_use;
    std::string content_hash; ///< A hash of the files' contents that ignores their order.
};

struct Cells {
    liberty::Catalog catalog;
    PdkReport report;
    double default_mhz = 0; ///< 375 on ASAP7, and the same number of gate delays elsewhere.
};

/// Loads only the cells that synthesis can use. That subset is cached, keyed by the files'
/// contents.
Cells load_synthesis_cells(const LibrarySource& source, int jobs);
Cells load_all_cells(const LibrarySource& source, int jobs,
                     liberty::Needs needs = liberty::Needs::flip_flop);

} // namespace flmagen
