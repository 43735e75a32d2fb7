#include "liberty/outline.hpp"

#include "base/text.hpp"
#include "liberty/writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace flmagen::liberty {
namespace {

std::string timing_group(const std::string& from, std::string_view type,
                         std::string_view sense = "") {
    std::string text =
        fmt::format(" timing () {{ related_pin : \"{}\"; timing_type : {};", from, type);
    if (!sense.empty()) text += fmt::format(" timing_sense : {};", sense);
    for (const char* table : sense.empty() ? std::vector{"rise_constraint", "fall_constraint"}
                                           : std::vector{"cell_rise", "cell_fall",
                                                         "rise_transition", "fall_transition"})
        text += fmt::format(" {} (scalar) {{ values (\"0\"); }}", table);
    return text + " }\n";
}

class CellOutline {
public:
    CellOutline(const Cell& cell, double load_unit_ff) : cell_(cell), load_unit_ff_(load_unit_ff) {
        for (const Port& port : cell.ports)
            for (std::size_t i = 0; i < port.pins.size(); ++i)
                written_[port.pins[i]] = port.written[i];
        for (const Cell& part : cell.parts.empty() ? std::span(&cell, 1) : std::span(cell.parts))
            add_part(part);
    }

    [[nodiscard]] std::string text() const {
        std::string types;
        std::string body = storage_;
        for (const Port& port : cell_.ports) {
            std::string pins;
            for (const std::string& name : port.written) pins += pin_group(name);
            const auto index = [](const std::string& name) {
                return name.substr(name.rfind('[') + 1, name.size() - name.rfind('[') - 2);
            };
            if (!port.is_bus) {
                body += pins;
                continue;
            }
            const std::string type = fmt::format("{}_{}", cell_.name, &port - cell_.ports.data());
            types += fmt::format("type ({}) {{ base_type : array; data_type : bit; bit_width : {}; "
                                 "bit_from : {}; bit_to : {}; }}\n",
                                 type, port.pins.size(), index(port.written.back()),
                                 index(port.written.front()));
            body +=
                fmt::format("bus ({}) {{ bus_type : {}; direction : {};\n{}}}\n", quoted(port.name),
                            type, pins_.at(port.written[0]).direction(), pins);
        }
        if (cell_.ports.empty())
            for (const auto& entry : pins_) body += pin_group(entry.first);
        return fmt::format("{}cell (\"{}\") {{ area : {};\n{}}}\n", types, cell_.name,
                           cell_.area_um2, body);
    }

private:
    struct PinOutline {
        bool is_read = false;
        bool is_driven = false;
        bool is_clock = false;
        double load_ff = 0;
        std::string function{};
        std::set<std::string> timing{};

        [[nodiscard]] const char* direction() const {
            return !is_driven ? "input" : is_read ? "inout" : "output";
        }
    };

    /// Quotes a pin's name. The name is the user's text, so characters that could end the string
    /// are replaced.
    static std::string quoted(std::string name) {
        std::ranges::replace_if(
            name, [](char c) { return c <= ' ' || c == '"' || c == '\\'; }, '_');
        return '"' + name + '"';
    }

    [[nodiscard]] std::string pin_group(const std::string& name) const {
        const PinOutline& pin = pins_.at(name);
        return fmt::format("pin ({}) {{ direction : {}; capacitance : {:.6g};{}{}\n{}}}\n",
                           quoted(name), pin.direction(), pin.load_ff / load_unit_ff_,
                           pin.is_clock ? " clock : true;" : "",
                           pin.function.empty() ? "" : " function : \"" + pin.function + "\";",
                           join({pin.timing.begin(), pin.timing.end()}, ""));
    }

    [[nodiscard]] std::string name_of(const Cell& part, int variable) const {
        const std::string name = part.variable_name(variable);
        if (variable >= stored_variable) return fmt::format("{}{}", name, part.part);
        const std::string text = quoted(written_.contains(name) ? written_.at(name) : name);
        return text.substr(1, text.size() - 2);
    }

    PinOutline& outline_of(const Pin& pin) {
        PinOutline& outline = pins_[written_.contains(pin.name) ? written_.at(pin.name) : pin.name];
        outline.load_ff += pin.mean_capacitance_ff();
        return outline;
    }

    void add_part(const Cell& part) {
        const auto text = [&](const Expression& expression) {
            return expression.text([&](int variable) { return name_of(part, variable); });
        };
        const bool edge = part.kind == Cell::Kind::flip_flop;
        const bool is_register = edge || part.kind == Cell::Kind::latch;
        if (is_register) {
            storage_ +=
                fmt::format("{} ({}, {}) {{", edge ? "ff" : "latch", name_of(part, stored_variable),
                            name_of(part, stored_inverse_variable));
            for (const auto& [name, expression] :
                 {std::pair(edge ? "clocked_on" : "enable", &part.clock),
                  std::pair(edge ? "next_state" : "data_in", &part.data),
                  std::pair("clear", &part.clear), std::pair("preset", &part.preset)})
                if (!expression->empty())
                    storage_ += fmt::format(" {} : \"{}\";", name, text(*expression));
            storage_ += " }\n";
        }
        for (int i = 0; i < std::ssize(part.inputs); ++i) {
            if (i == part.recorded_input) continue;
            PinOutline& pin = outline_of(part.inputs[i]);
            pin.is_read = true;
            pin.is_clock |= part.is_clock_pin(i);
            for (const Setup& setup : part.inputs[i].setups)
                pin.timing.insert(
                    timing_group(name_of(part, setup.clock),
                                 fmt::format("{}_{}", setup.recovery ? "recovery" : "setup",
                                             setup.clock_edge == rise ? "rising" : "falling")));
            if (part.generic && is_register && (part.data.support() >> i & 1) != 0)
                pin.timing.insert(
                    timing_group(name_of(part, part.clock_pin()),
                                 edge || part.clock(0) ? "setup_rising" : "setup_falling"));
        }
        for (const Pin& output : part.outputs) {
            PinOutline& pin = outline_of(output);
            pin.is_driven = true;
            if (part.kind == Cell::Kind::combinational || is_register)
                pin.function = text(output.function);
            for (const Arc& arc : part.generic ? implied_arcs(part) : output.arcs)
                pin.timing.insert(timing_group(name_of(part, arc.from), name_of_type(arc.type),
                                               name_of_sense(arc.sense)));
        }
    }

    static std::vector<Arc> implied_arcs(const Cell& generic) {
        if (generic.stores())
            return {{generic.clock_pin(),
                     generic.clock(0) ? Arc::Type::falling_edge : Arc::Type::rising_edge}};
        std::vector<Arc> arcs(generic.inputs.size());
        for (int i = 0; i < std::ssize(arcs); ++i) arcs[i].from = i;
        return arcs;
    }

    const Cell& cell_;
    double load_unit_ff_;
    /// Maps a pin's name in the parts to its name in the library.
    std::map<std::string, std::string> written_;
    std::map<std::string, PinOutline> pins_; ///< Keyed by the pin's name in the library.
    std::string storage_;
};

} // namespace

std::string write_outline(const Library& library) {
    std::string text = write_library(library, {});
    text.erase(text.rfind('}'));
    for (const auto& [name, cell] : library.cells)
        if (cell.kind != Cell::Kind::unsupported)
            text += CellOutline(cell, library.load_unit_ff).text();
    return text + "}\n";
}

} // namespace flmagen::liberty
