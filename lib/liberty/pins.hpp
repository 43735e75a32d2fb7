// Lists a cell's pins, with its buses and bundles expanded into single bits.
#pragma once

#include "liberty/header.hpp"

namespace flmagen::liberty {

inline constexpr std::size_t max_cell_pins = 1 << 14;

struct PinSource {
    enum class Role { input, output, internal };

    std::string name;  ///< As the library writes it.
    std::string plain; ///< The name as a unique, plain identifier.
    /// The pin's own Liberty group, and then that of its bus or bundle.
    std::vector<const Statement*> groups;
    std::size_t position = 0; ///< The pin's position in its bus or bundle.
    std::size_t width = 0;    ///< The width of that bus or bundle; 0 for a single pin.
    Role role = Role::input;

    /// The innermost group that has the attribute, or else the pin's own.
    [[nodiscard]] const Statement& with(std::string_view attribute) const;
    [[nodiscard]] std::string_view text(std::string_view attribute) const {
        return with(attribute).text(attribute);
    }
    /// Its `function`, or else its `state_function`; null without either.
    [[nodiscard]] const Statement* function() const;
    /// A keeper never drives its net to another level, so it is only a load.
    [[nodiscard]] bool is_bus_keeper() const;
    /// Whether the cell both drives and reads it, as a pad cell does its pad.
    [[nodiscard]] bool is_bidirectional() const {
        return role == Role::output && text("direction") == "inout";
    }
};

class PinList {
public:
    PinList(const Statement& cell, const Header& header);

    /// The pins that a name stands for: one, a range, or a bus or bundle. None if it is unknown.
    [[nodiscard]] std::vector<std::size_t> named(std::string_view name) const;

    std::vector<PinSource> pins;
    std::vector<Port> ports;

private:
    void add(const std::string& name, const Statement& group, std::size_t position,
             std::size_t width);
    void add_set(const Statement& group, const std::vector<std::string>& members);
    [[nodiscard]] std::vector<std::string> bits_of(const Statement& bus) const;
    void assign_role(PinSource& pin) const;

    const Statement& cell_;
    const Header& header_;
    std::map<std::string, std::vector<std::size_t>, std::less<>> by_name_;
};

} // namespace flmagen::liberty
