// The state of one part of a cell while it is read: its pins so far, and the variables that their
// names refer to. A cell with buses, several stored bits or many pins is split into such parts,
// each small enough to simulate.
#pragma once

#include "liberty/pins.hpp"

#include <optional>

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
    std::vector<bool> claimed; ///< For each pin, whether some part already has its load and tables.
    bool macro = false;
    std::set<std::string> ignored;
};

struct PartPlan {
    /// The part's first pins. The inputs that they refer to are added later.
    std::vector<std::size_t> pins;
    const Statement* storage = nullptr; ///< An ff or a latch, a bank of them, or a statetable.
    std::size_t position = 0;           ///< Which bit a bus or a bundle stands for.
    bool whole = false;                 ///< Whether the part is the whole cell.
    bool first = false; ///< Whether it is the first part, which carries the cell's leakage.
};

inline constexpr std::size_t no_pin = ~std::size_t{0};

/// A part under construction. An input is added to it when an expression or a related pin first
/// names that input.
class PartDraft {
public:
    /// The part starts with the plan's pins.
    PartDraft(CellSource& source, const PartPlan& plan);

    [[nodiscard]] const PinSource& pin(std::size_t index) const { return source.list.pins[index]; }
    void ignore(std::string_view what) { source.ignored.emplace(what); }

    /// Adds the pin if it is new, and returns its variable. `no_pin` stands for a macro's recorded
    /// input.
    int take(std::size_t index);
    /// Parses an expression, which is empty if there is no text. A bus's name stands for its bit at
    /// `position`.
    Expression expression(const Statement* text, std::size_t position);
    Expression expression(const std::string& text);
    /// Parses the group's `when`. A condition on pins that the part cannot take in is dropped, so
    /// the tables that it would have chosen between are averaged.
    Expression condition(const Statement& group, std::size_t position);
    /// The variables of a group's related pins. Buses of equal width are related bit by bit.
    std::vector<int> related(const Statement& group, const PinSource& from);

    CellSource& source;
    const PartPlan& plan;
    Cell cell;
    std::vector<std::size_t> inputs; ///< `inputs` and `outputs` are indices into the source's pins.
    std::vector<std::size_t> outputs;
    /// Maps the names of the stored bit and of its inverse to their variables.
    std::map<std::string_view, int> states;

private:
    [[nodiscard]] bool has(std::size_t index) const;
    [[nodiscard]] std::optional<int> state_named(std::string_view name) const;
    [[nodiscard]] std::vector<std::size_t> pins_named(std::string_view name) const;
    int variable(std::string_view name, std::size_t position);
    Expression parsed(const Statement* text,
                      const std::function<int(std::string_view)>& lookup) const;
};

} // namespace flmagen::liberty
