#include "flows/tools/testbench.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace flmagen {

std::string Harness::body(const std::string& half_period) const {
    std::vector<std::string> pins;
    if (clocked) pins.emplace_back(".clk(clk)");
    for (const auto& [bus, ports] :
         {std::pair("inputs", &inputs), std::pair("outputs", &outputs)}) {
        int offset = 0;
        for (const PortSpec& port : *ports) {
            pins.push_back(
                fmt::format(".{}({}[{}:{}])", port.name, bus, offset + port.width - 1, offset));
            offset += port.width;
        }
    }
    return fmt::format(R"(  reg clk = 0;
  reg [{0}:0] applied = 0;
  wire [{0}:0] inputs;
  wire [{1}:0] outputs;
  integer cycles = 0;
  integer errors = 0;

  {2} dut ({3});

  // The inputs change just after a rising edge, and the outputs are read just before the next.
  task cycle(input [{0}:0] next, input [{1}:0] expected, input [{1}:0] checked);
    begin
      clk = 1;
      #1 applied = next;
      #({4} - 1) clk = 0;
      #({4});
      if (((outputs ^ expected) & checked) !== 0) begin
        if (errors < 10) $display("cycle %0d: got %h, expected %h", cycles, outputs, expected);
        errors = errors + 1;
      end
      cycles = cycles + 1;
    end
  endtask
)",
                       total_width(inputs) - 1, total_width(outputs) - 1, top, join(pins, ", "),
                       half_period);
}

std::string Harness::verdict() {
    return R"(    if (errors == 0) $display("PASS: %0d cycles", cycles);
    else $display("FAIL: %0d of %0d cycles", errors, cycles);
`ifdef __ICARUS__
    if (errors != 0) $fatal;
`endif
    $finish;
)";
}

std::string row_digits(const Rows& rows, std::size_t row) {
    const PortSpec whole{"", static_cast<int>(rows.width())};
    return whole.hexadecimal(get_values(rows[row], {whole})[0]).substr(2);
}

std::string write_testbench(const Harness& harness, const Trace& trace) {
    std::string text = fmt::format(
        "// Checks {0} against values from the bit-exact model, and prints PASS or FAIL.\n"
        "//   iverilog -o tb {0}_tb.v {0}.v && vvp tb\n//   iverilog -o tb {0}_tb.v {0}.mapped.v "
        "cells.v && vvp tb\n"
        "module {0}_tb;\n{1}\n  assign inputs = applied;\n\n  initial begin\n    #5;\n",
        harness.top, harness.body("5"));
    for (std::size_t row = 0; row < trace.inputs.size(); ++row)
        text += fmt::format("    cycle({0}'h{1}, {2}'h{3}, {2}'h{4});\n", trace.inputs.width(),
                            row_digits(trace.inputs, row), trace.expected.width(),
                            row_digits(trace.expected, row), row_digits(trace.checked, row));
    return text + Harness::verdict() + "  end\nendmodule\n";
}

} // namespace flmagen
