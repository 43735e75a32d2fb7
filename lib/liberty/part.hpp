// A part of a cell while it is read: the pins that it has taken in, and what their names mean.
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

inline constexpr std::size_t no_pin = ~std::size_t{0};

/// To name an input, in an expression or as a related pin, adds it to the part.
class PartDraft {
public:
    /// With the plan's pins.
    PartDraft(CellSource& source, const PartPlan& plan);

    [[nodiscard]] const PinSource& pin(std::size_t index) const { return source.list.pins[index]; }
    void ignore(std::string_view what) { source.ignored.emplace(what); }

    /// The pin's variable, after it is added if it is new. `no_pin` is a macro's recorded input.
    int take(std::size_t index);
    /// Empty without a text. A bus stands for its bit at `position`.
    Expression expression(const Statement* text, std::size_t position);
    Expression expression(const std::string& text);
    /// A condition on pins that the part cannot see is dropped, so its tables share the weight.
    Expression condition(const Statement& group, std::size_t position);
    /// The variables of a group's related pins. Buses of one width are related bit by bit.
    std::vector<int> related(const Statement& group, const PinSource& from);

    CellSource& source;
    const PartPlan& plan;
    Cell cell;
    std::vector<std::size_t> inputs; ///< Among the source's pins, as are the next.
    std::vector<std::size_t> outputs;
    std::map<std::string_view, int> states; ///< The variables of the stored bit's names.

private:
    [[nodiscard]] bool has(std::size_t index) const;
    [[nodiscard]] std::optional<int> state_named(std::string_view name) const;
    [[nodiscard]] std::vector<std::size_t> pins_named(std::string_view name) const;
    int variable(std::string_view name, std::size_t position);
    Expression parsed(const Statement* text,
                      const std::function<int(std::string_view)>& lookup) const;
};

} // namespace flmagen::liberty
