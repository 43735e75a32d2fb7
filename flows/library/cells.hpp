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
    std::vector<std::string> dont_use; ///< Each may be several, with commas between.

    void bind(FlagBinder& flags);
};

/// The files are known, but not yet read.
struct LibrarySource {
    LibrarySource(const LibraryOptions& options, Console& console);

    /// The arguments that make another flmagen take the same cells.
    [[nodiscard]] std::vector<std::string> arguments() const;

    Pdk pdk;
    PdkReport report; ///< Without the corner.
    bool custom;      ///< Whether the files were given one by one.
    std::vector<std::string> dont_use;
    std::string content_hash; ///< Of the files, in any order.
};

struct Cells {
    liberty::Catalog catalog;
    PdkReport report;
    double default_mhz = 0; ///< 375 on ASAP7, and the same number of gate delays elsewhere.
};

/// Only the cells that synthesis can use. They are kept in the cache, by the files' content.
Cells load_synthesis_cells(const LibrarySource& source, int jobs);
Cells load_all_cells(const LibrarySource& source, int jobs,
                     liberty::Needs needs = liberty::Needs::flip_flop);

} // namespace flmagen
