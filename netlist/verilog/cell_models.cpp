#include "netlist/verilog/cell_models.hpp"

#include "base/text.hpp"
#include "netlist/verilog/names.hpp"

#include <fmt/format.h>

#include <functional>

namespace flmagen {
namespace {

using liberty::Cell;

std::string storage_model(const Cell& cell,
                          const std::function<std::string(const liberty::Expression&)>& text) {
    const bool edge = cell.kind == Cell::Kind::flip_flop;
    std::string model = "  reg stored_bit;\n  wire stored_bit_n = !stored_bit;\n";
    std::string events = "posedge " + text(cell.clock);
    std::string body;
    const char* store = edge ? "<=" : "=";
    const auto add_control = [&](const liberty::Expression& control, const char* name, int value) {
        if (control.empty()) return;
        model += fmt::format("  wire {} = {};\n", name, text(control));
        events += fmt::format(" or posedge {}", name);
        const std::string branch =
            fmt::format("if ({}) stored_bit {} 1'b{}; else ", name, store, value);
        body = cell.stored_if_cleared_and_preset ? branch + body : body + branch;
    };
    add_control(cell.clear, "clearing", 0);
    add_control(cell.preset, "presetting", 1);
    if (!edge) body += "if (" + text(cell.clock) + ") ";
    return model + fmt::format("  always @({}) {}stored_bit {} {};\n", edge ? events : "*", body,
                               store, text(cell.data));
}

} // namespace

std::string write_cell_models(const std::vector<const Cell*>& cells, bool delayed) {
    std::string text = "// Models of the cells in use, written from their Liberty functions.\n"
                       "/* verilator lint_off DECLFILENAME */\n"
                       "/* verilator lint_off UNUSED */\n"
                       "/* verilator lint_off LATCH */\n";
    for (const Cell* cell : cells) {
        const auto expression = [&](const liberty::Expression& function) {
            return function.text(
                [&](int variable) { return identifier(cell->variable_name(variable)); }, "1'b");
        };
        std::vector<std::string> ports;
        for (const liberty::Pin& pin : cell->inputs)
            ports.push_back("input wire " + identifier(pin.name));
        for (const liberty::Pin& pin : cell->outputs)
            ports.push_back("output wire " + identifier(pin.name));
        text += fmt::format("\nmodule {} ({});\n", identifier(cell->name), join(ports, ", "));
        if (cell->stores()) text += storage_model(*cell, expression);
        for (std::size_t o = 0; o < cell->outputs.size(); ++o) {
            if (delayed) text += fmt::format("  parameter RISE{0} = 0, FALL{0} = 0;\n", o);
            text += fmt::format("  assign {}{} = {};\n",
                                delayed ? fmt::format("#(RISE{0}, FALL{0}) ", o) : "",
                                identifier(cell->outputs[o].name),
                                (cell->outputs[o].three_state.empty()
                                     ? ""
                                     : expression(cell->outputs[o].three_state) + " ? 1'bz : ") +
                                    expression(cell->outputs[o].function));
        }
        text += "endmodule\n";
    }
    return text + "\n/* verilator lint_on LATCH */\n"
                  "/* verilator lint_on UNUSED */\n"
                  "/* verilator lint_on DECLFILENAME */\n";
}

} // namespace flmagen
