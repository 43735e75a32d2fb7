// Reads some of a cell's pins, or all of them, as a cell that is small enough to simulate.
#pragma once

#include "liberty/pins.hpp"

namespace flmagen::liberty {

/// A cell's group, and what its parts share.
struct CellSource {
    CellSource(const Statement& cell, const Header& library)
        : group(cell), header(library), list(cell, library), derating(library.derating(cell)),
          claimed(list.pins.size()) {}

    const Statement& group;
    const Header& header;
    PinList list;
    Derating derating;
    std::vector<bool> claimed; ///< By pin: whether a part has its load and tables.
    bool macro = false;
    std::set<std::string> ignored;
};

struct PartPlan {
    std::vector<std::size_t> pins;      ///< The inputs that these refer to are added.
    const Statement* storage = nullptr; ///< An ff or a latch, a bank of them, or a statetable.
    std::size_t position = 0;           ///< Which bit a bus or a bundle stands for.
    bool whole = false;                 ///< Whether it has all the pins.
    bool first = false;                 ///< Whether it has the leakage.
};

/// Throws std::domain_error, with the reason, for what is valid Liberty but beyond the model.
Cell read_part(CellSource& source, const PartPlan& plan);

} // namespace flmagen::liberty
