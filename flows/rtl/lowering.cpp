#include "flows/rtl/lowering.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/rtl/elaboration.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/reader.hpp"

#include <algorithm>

namespace flmagen {
namespace {

using liberty::Cell;

/// Techmap rules that keep full adders as cells, and mark the bits of carry chains. Yosys tries
/// templates in name order, so the prefix `_10_` puts these first.
constexpr const char* adder_map = R"((* techmap_celltype = "$fa" *)
module _10_fa (A, B, C, X, Y);
  parameter WIDTH = 1;
  input [WIDTH-1:0] A, B, C;
  output [WIDTH-1:0] X, Y;
  genvar i;
  generate for (i = 0; i < WIDTH; i = i + 1) begin : bits
    \$__FA_ adder (.A(A[i]), .B(B[i]), .C(C[i]), .S(Y[i]), .K(X[i]));
  end endgenerate
endmodule

(* techmap_celltype = "$alu" *)
module _10_alu (A, B, CI, BI, X, Y, CO);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  (* force_downto *) input [A_WIDTH-1:0] A;
  (* force_downto *) input [B_WIDTH-1:0] B;
  input CI, BI;
  output [Y_WIDTH-1:0] X, Y, CO;
  wire [Y_WIDTH-1:0] left, wide;
  \$pos #(.A_SIGNED(A_SIGNED), .A_WIDTH(A_WIDTH), .Y_WIDTH(Y_WIDTH)) widen_a (.A(A), .Y(left));
  \$pos #(.A_SIGNED(B_SIGNED), .A_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH)) widen_b (.A(B), .Y(wide));
  wire [Y_WIDTH-1:0] right = BI ? ~wide : wide;
  wire [Y_WIDTH:0] carry = {CO, CI};
  genvar i;
  generate for (i = 0; i < Y_WIDTH; i = i + 1) begin : bits
    \$__CHAIN_ adder (.A(left[i]), .B(right[i]), .C(carry[i]), .S(Y[i]), .K(CO[i]));
  end endgenerate
  assign X = left ^ right;
endmodule
)";

constexpr const char* driver_map = R"((* techmap_celltype = "$tribuf" *)
module driver (A, EN, Y);
  parameter WIDTH = 1;
  input [WIDTH-1:0] A;
  input EN;
  output [WIDTH-1:0] Y;
  assign Y = A & {WIDTH{EN}};
endmodule
)";

/// A register whose initial value is 1 becomes one that starts at 0, between two inverters. A
/// falling-edge register becomes a rising-edge one with an inverted clock.
constexpr const char* lowering_script = R"(read_rtlil @reviewed.il
hierarchy -check
flatten
opt_clean
tribuf -merge
techmap -map @drivers.v
opt_clean
check
synth -nofsm -run coarse:fine
opt -fast -full
memory_map
opt -full
techmap -map @adders.v -map +/techmap.v
opt -fast
dfflegalize -cell $_DFF_P_ 0 -cell $_DFF_PP?_ 0 -cell $_DFFSR_PPP_ 0 -cell $_DLATCH_?_ 0
techmap
setundef -zero
opt_clean
write_verilog -noexpr @lowered.v
)";

/// opt_clean turns the buffers that elaboration inserted back into wires. The `keep` attribute
/// stops it from removing any of the user's cells.
constexpr const char* netlist_script = R"(read_rtlil @reviewed.il
hierarchy -check
setattr -set keep 1 t:* t:$* %d
opt_clean
write_verilog -noexpr @lowered.v
)";

constexpr std::size_t most_warnings = 20; ///< More would bury the result.

/// Pins are single letters. `clock`, `clear` and `preset` are empty where there is none.
Cell generic_cell(const std::string& name, const std::string& inputs,
                  const std::vector<std::pair<char, std::string>>& outputs,
                  const std::string& clock = "", const std::string& clear = "",
                  const std::string& preset = "") {
    const auto expression = [&](const std::string& text) {
        if (text.empty()) return liberty::Expression();
        return liberty::Expression(text, [&](std::string_view pin) {
            return pin == "Q" ? liberty::stored_variable : static_cast<int>(inputs.find(pin));
        });
    };
    Cell cell;
    cell.name = name;
    cell.generic = true;
    for (const char pin : inputs) cell.inputs.emplace_back().name = pin;
    for (const auto& [pin, function] : outputs) {
        cell.outputs.emplace_back().name = pin;
        cell.outputs.back().function = expression(function);
    }
    if (clock.empty()) return cell;
    cell.kind = clock == "C" ? Cell::Kind::flip_flop : Cell::Kind::latch;
    cell.clock = expression(clock);
    cell.data = expression("D");
    cell.clear = expression(clear);
    cell.preset = expression(preset);
    return cell;
}

liberty::Library with_generic_cells(liberty::Library library) {
    const std::vector<std::pair<char, std::string>> q = {{'Q', "Q"}};
    const std::vector<std::pair<char, std::string>> adder = {{'S', "A ^ B ^ C"},
                                                             {'K', "A B + A C + B C"}};
    for (const Cell& cell :
         {generic_cell("$_NOT_", "A", {{'Y', "!A"}}), generic_cell("$_BUF_", "A", {{'Y', "A"}}),
          generic_cell("$_AND_", "AB", {{'Y', "A B"}}),
          generic_cell("$_OR_", "AB", {{'Y', "A + B"}}),
          generic_cell("$_XOR_", "AB", {{'Y', "A ^ B"}}),
          generic_cell("$_XNOR_", "AB", {{'Y', "!A ^ B"}}),
          generic_cell("$_ANDNOT_", "AB", {{'Y', "A !B"}}),
          generic_cell("$_ORNOT_", "AB", {{'Y', "A + !B"}}),
          generic_cell("$_MUX_", "ABS", {{'Y', "S B + !S A"}}),
          generic_cell("$__FA_", "ABC", adder), generic_cell(chain_cell, "ABC", adder),
          generic_cell("$_DFF_P_", "CD", q, "C"), generic_cell("$_DFF_PP0_", "CDR", q, "C", "R"),
          generic_cell("$_DFF_PP1_", "CDR", q, "C", "", "R"),
          generic_cell("$_DFFSR_PPP_", "CDRS", q, "C", "R", "S"),
          generic_cell("$_DLATCH_P_", "ED", q, "E"), generic_cell("$_DLATCH_N_", "ED", q, "!E")})
        library.cells[cell.name] = cell;
    return library;
}

std::string declaration_of(const liberty::Port& port, const Cell& cell) {
    const auto any_part_has = [&](std::vector<liberty::Pin> Cell::*pins) {
        return std::ranges::any_of(cell.parts, [&](const Cell& part) {
            return std::ranges::count(part.*pins, port.pins[0], &liberty::Pin::name) > 0;
        });
    };
    return fmt::format("{} [{}:0] {}",
                       !any_part_has(&Cell::outputs) ? "input"
                       : any_part_has(&Cell::inputs) ? "inout"
                                                     : "output",
                       port.pins.size() - 1, identifier(port.name));
}

/// Black-box modules for the library cells that the sources mention and do not define. A macro uses
/// energy even if nothing reads its outputs, so it is marked `keep`.
std::string black_boxes(const liberty::Library& library, const RtlSources& sources) {
    std::string boxes;
    for (const auto& [name, cell] : library.cells) {
        if (cell.kind == Cell::Kind::unsupported || cell.generic || !sources.mention(name))
            continue;
        std::vector<std::string> pins;
        pins.reserve(cell.ports.size());
        for (const liberty::Port& port : cell.ports) pins.push_back(declaration_of(port, cell));
        for (const liberty::Pin& pin : cell.inputs) pins.push_back("input " + identifier(pin.name));
        for (const liberty::Pin& pin : cell.outputs)
            pins.push_back("output " + identifier(pin.name));
        for (const std::string& pin : cell.supply_pins) pins.push_back("inout " + identifier(pin));
        boxes += fmt::format(
            "(* blackbox{} *) module {} ({}); endmodule\n",
            !cell.parts.empty() && cell.parts[0].kind == Cell::Kind::macro ? ", keep" : "",
            identifier(name), join(pins, ", "));
    }
    return boxes;
}

/// Yosys writes each attribute on a line of its own, above the item that it belongs to.
LineOrigins origins_of(const std::string& lowered, const RtlSources& sources) {
    LineOrigins origins{{0, {sources.first_file()}}};
    std::optional<Location> source;
    std::size_t number = 1;
    for (std::size_t at = 0; at < lowered.size(); ++number) {
        const std::size_t end = std::min(lowered.find('\n', at), lowered.size());
        const std::string_view line = trim(std::string_view(lowered).substr(at, end - at));
        at = end + 1;
        if (line.starts_with("(* src ")) source = sources.locate(std::string(line));
        if (line.starts_with("(*") || !source) continue;
        if (source->line > 0 && !line.starts_with("wire ")) {
            origins[number] = *source;
            origins[number + 1] = {source->file};
        }
        source.reset();
    }
    return origins;
}

Netlist through_yosys(const RtlRequest& request, const char* script,
                      const std::shared_ptr<const liberty::Library>& cells) {
    const liberty::Library& library = *cells;
    RtlSources sources(request.files, request.preprocessing);
    sources.write("boxes.v", black_boxes(library, sources));
    const Elaborated elaborated = elaborate(sources, request.top, request.parameters, library);
    sources.write("reviewed.il", elaborated.design.text());
    sources.write("drivers.v", driver_map);
    sources.write("adders.v", adder_map);
    const Completion yosys = sources.run(script);
    sources.require_success(yosys, elaborated.design);
    const std::string lowered = sources.read("lowered.v");
    Netlist netlist = read_netlist(
        NetlistFiles{.streams = {text_stream(request.files[0] + " (as lowered by Yosys)", lowered)},
                     .origins = origins_of(lowered, sources),
                     .keeps_outline = request.keeps_outline},
        elaborated.top, cells);
    std::vector<std::string> said =
        sources.warnings(elaborated.yosys_output + yosys.output, elaborated.design);
    if (const std::size_t count = said.size(); count > most_warnings) {
        said.resize(most_warnings);
        said.push_back(fmt::format("Yosys has {} more warnings", count - most_warnings));
    }
    said.insert(said.begin(), elaborated.warnings.begin(), elaborated.warnings.end());
    netlist.warnings.insert(netlist.warnings.begin(), said.begin(), said.end());
    return netlist;
}

} // namespace

Netlist lower_rtl(const RtlRequest& request, const liberty::Library& library) {
    return through_yosys(request, lowering_script,
                         std::make_shared<const liberty::Library>(with_generic_cells(library)));
}

Netlist elaborate_netlist(const RtlRequest& request,
                          const std::shared_ptr<const liberty::Library>& library) {
    return through_yosys(request, netlist_script, library);
}

} // namespace flmagen
