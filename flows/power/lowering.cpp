#include "flows/power/lowering.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/netlist_writer.hpp"
#include "netlist/verilog/parser.hpp"
#include "netlist/verilog/reader.hpp"

#include <algorithm>

namespace flmagen {
namespace {

using liberty::Cell;

/// Sums keep their full adders, and a carry chain ripples, as in a generated unit. Yosys tries its
/// templates in the order of their names.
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
  \$fa #(.WIDTH(Y_WIDTH)) chain (.A(left), .B(right), .C(carry[Y_WIDTH-1:0]), .X(CO), .Y(Y));
  assign X = left ^ right;
endmodule
)";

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
    for (const Cell& cell :
         {generic_cell("$_NOT_", "A", {{'Y', "!A"}}), generic_cell("$_BUF_", "A", {{'Y', "A"}}),
          generic_cell("$_AND_", "AB", {{'Y', "A B"}}),
          generic_cell("$_OR_", "AB", {{'Y', "A + B"}}),
          generic_cell("$_XOR_", "AB", {{'Y', "A ^ B"}}),
          generic_cell("$_XNOR_", "AB", {{'Y', "!A ^ B"}}),
          generic_cell("$_ANDNOT_", "AB", {{'Y', "A !B"}}),
          generic_cell("$_ORNOT_", "AB", {{'Y', "A + !B"}}),
          generic_cell("$_MUX_", "ABS", {{'Y', "S B + !S A"}}),
          generic_cell("$__FA_", "ABC", {{'S', "A ^ B ^ C"}, {'K', "A B + A C + B C"}}),
          generic_cell("$_DFF_P_", "CD", q, "C"), generic_cell("$_DFF_PP0_", "CDR", q, "C", "R"),
          generic_cell("$_DFF_PP1_", "CDR", q, "C", "", "R"),
          generic_cell("$_DFFSR_PPP_", "CDRS", q, "C", "R", "S"),
          generic_cell("$_DLATCH_P_", "ED", q, "E"), generic_cell("$_DLATCH_N_", "ED", q, "!E")})
        library.cells[cell.name] = cell;
    return library;
}

/// Empty modules for the library's cells that the text mentions and does not define.
std::string black_boxes(const liberty::Library& library, const std::string& text) {
    std::string boxes = "(* blackbox *) module \\$__FA_ (input A, B, C, output S, K); endmodule\n";
    for (const auto& [name, cell] : library.cells) {
        if (!cell.is_plain() || text.find(name) == std::string::npos) continue;
        std::vector<std::string> pins;
        for (const liberty::Pin& pin : cell.inputs) pins.push_back("input " + identifier(pin.name));
        for (const liberty::Pin& pin : cell.outputs)
            pins.push_back("output " + identifier(pin.name));
        boxes += fmt::format("(* blackbox *) module {} ({}); endmodule\n", identifier(name),
                             join(pins, ", "));
    }
    return boxes;
}

/// Whether any connection in Yosys's JSON has a bit of z. Its tribuf pass finds only words that are
/// z throughout, and the rest would be optimized away.
bool has_z(const std::string& json) {
    return json.find(R"([ "z")") != std::string::npos || json.find(R"(, "z")") != std::string::npos;
}

} // namespace

Netlist lower_rtl(const std::vector<std::string>& files, const std::string& top,
                  const liberty::Library& library) {
    if (!top.empty() && !is_plain_identifier(top))
        throw InputError("--top {} must be a plain identifier with --rtl", quote(top));
    // Yosys sees only copies and links under names of ours, so no name of the user's is in its
    // script.
    const Workspace workspace;
    std::string script;
    std::string all_text;
    for (std::size_t i = 0; i < files.size(); ++i) {
        const std::string text = read_all(open_text(files[i]), verilog::max_file_bytes);
        workspace.write(fmt::format("source{}.v", i), text);
        create_directory_symlink(std::filesystem::absolute(files[i]).parent_path(),
                                 workspace.path() / fmt::format("folder{}", i));
        script += fmt::format("read_verilog -overwrite -defer {1}-Ifolder{0} source{0}.v\n", i,
                              files[i].find(".sv") != std::string::npos ? "-sv " : "");
        all_text += text;
    }
    // $readmemh looks beside the source.
    for (const std::string& file : files)
        for (const auto& beside :
             std::filesystem::directory_iterator(std::filesystem::absolute(file).parent_path())) {
            const std::string name = beside.path().filename();
            std::error_code taken;
            if (!name.ends_with(".v") && !name.ends_with(".ys") &&
                all_text.find('"' + name) != std::string::npos)
                create_symlink(beside, workspace.path() / name, taken);
        }
    workspace.write("boxes.v", black_boxes(library, all_text));
    workspace.write("adders.v", adder_map);
    // Initial values of 1 become inversions around a register that starts at 0.
    workspace.write("lower.ys",
                    fmt::format(R"(read_verilog boxes.v
{}hierarchy -check {}
proc
chformal -remove
delete t:$print t:$check
write_json elaborated.json
opt_clean
check -assert
synth -nofsm -run coarse:fine
opt -fast -full
memory_map
opt -full
techmap -map adders.v -map +/techmap.v
opt -fast
dfflegalize -cell $_DFF_P_ 0 -cell $_DFF_PP?_ 0 -cell $_DFFSR_PPP_ 0 -cell $_DLATCH_?_ 0
techmap
setundef -zero
opt_clean
write_verilog -noattr -noexpr lowered.v
)",
                                top.empty() ? replace_all(script, "-defer ", "") : script,
                                top.empty() ? "-auto-top" : "-top " + top));
    const Completion yosys =
        run_program({tools::yosys.path(), {"-q", "-s", "lower.ys"}, workspace.path()});
    if (const auto dump = workspace.path() / "elaborated.json";
        exists(dump) && has_z(read_bytes(dump)))
        throw InputError("cannot synthesize {}: three-state logic is not supported",
                         quote(files[0]));
    std::string last_warning;
    for (std::string line : split(yosys.output, "\r\n")) {
        if (line.starts_with("Warning: ")) last_warning = line.substr(9);
        if (line.find("ERROR") == std::string::npos) continue;
        if (line.find("check -assert") != std::string::npos)
            line = replace_all(last_warning, "\\", "");
        for (std::size_t i = 0; i < files.size(); ++i)
            line = replace_all(line, fmt::format("source{}.v", i), files[i]);
        throw InputError("cannot synthesize {}: {}", quote(files[0]),
                         replace_all(line, "ERROR: ", ""));
    }
    if (!yosys.succeeded()) tools::yosys.fail(yosys);
    TextStream lowered = open_text(workspace.path() / "lowered.v");
    lowered.name = files[0] + " (as lowered by Yosys)";
    Netlist netlist = read_netlist(
        lowered, top, std::make_shared<const liberty::Library>(with_generic_cells(library)));
    netlist.file = files[0];
    for (Instance& instance : netlist.instances) instance.line = 0;
    return netlist;
}

} // namespace flmagen
