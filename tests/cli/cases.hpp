// The small designs of tests/data/cases, and a library whose figures are easy to add up by hand.
#pragma once

#include "support.hpp"

namespace flmagen::test::cases {

inline std::string scalars(const std::vector<const char*>& tables, double value) {
    std::string text;
    for (const char* table : tables)
        text += fmt::format(" {} (scalar) {{ values (\"{}\"); }}", table, value);
    return text;
}

/// Every edge has a slew of 10 ps.
inline std::string delay(const std::string& from, double delay_ps, const std::string& more = "") {
    return fmt::format(" timing () {{ related_pin : \"{}\"; {}{}{} }}", from, more,
                       scalars({"cell_rise", "cell_fall"}, delay_ps),
                       scalars({"rise_transition", "fall_transition"}, 10));
}

inline std::string launch(double delay_ps) {
    return delay("CK", delay_ps, "timing_type : rising_edge;");
}

inline std::string energy(double energy_fj, const std::string& from = "") {
    return fmt::format(" internal_power () {{ {}{} }}",
                       from.empty() ? "" : "related_pin : \"" + from + "\";",
                       scalars({"rise_power", "fall_power"}, energy_fj));
}

/// Of 1 fF.
inline std::string input(const std::string& name, const std::string& more = "") {
    return fmt::format("pin ({}) {{ direction : input; capacitance : 1; {} }}\n", name, more);
}

inline std::string output(const std::string& name, const std::string& more) {
    return fmt::format("pin ({}) {{ direction : output; {} }}\n", name, more);
}

inline std::string cell(const std::string& name, double area_um2, const std::string& body) {
    return fmt::format("cell ({}) {{ area : {};\n{}}}\n", name, area_um2, body);
}

inline std::string gate(const std::string& name, const std::string& inputs,
                        const std::string& function, double delay_ps) {
    std::string pins;
    for (const std::string& pin : split(inputs, " ")) pins += input(pin);
    return cell(name, 1,
                pins + output("Y", "function : \"" + function + "\";" + delay(inputs, delay_ps) +
                                       energy(1, inputs)));
}

inline std::string
library(const std::string& cells, const std::string& corner = "nom_voltage : 1;",
        const std::string& units = "time_unit : \"1ps\"; capacitive_load_unit (1, ff);") {
    return fmt::format(
        "library (cases) {{ delay_model : table_lookup; {} {}\n"
        "voltage_unit : \"1V\"; leakage_power_unit : \"1nW\";\n"
        "type (two) {{ base_type : array; data_type : bit; bit_width : 2; bit_from : 1; bit_to : "
        "0; }}\n"
        "input_threshold_pct_rise : 50; input_threshold_pct_fall : 50;\n"
        "output_threshold_pct_rise : 50; output_threshold_pct_fall : 50;\n"
        "slew_lower_threshold_pct_rise : 20; slew_lower_threshold_pct_fall : 20;\n"
        "slew_upper_threshold_pct_rise : 80; slew_upper_threshold_pct_fall : 80;\n{}}}\n",
        corner, units, cells);
}

/// INV and NAND take 10 ps and SLOW 300, and each spends 1 fJ.
inline std::string gates() {
    return gate("INV", "A", "!A", 10) + gate("NAND", "A B", "!(A B)", 10) +
           gate("SLOW", "A", "A", 300);
}

inline std::string setup_of(double time_ps) {
    return "timing () { related_pin : \"CK\"; timing_type : setup_rising;" +
           scalars({"rise_constraint", "fall_constraint"}, time_ps) + " }";
}

/// It answers in 10 ps, needs 5 ps of setup, and spends 2 fJ.
inline std::string flip_flop() {
    return cell("DFF", 4,
                "ff (IQ, IQN) { clocked_on : \"CK\"; next_state : \"D\"; }\n" +
                    input("CK", "clock : true;") + input("D", setup_of(5)) +
                    output("Q", "function : \"IQ\";" + launch(10) + energy(2, "CK")));
}

/// A folder with the files of a case, if it has a name, and with t.lib: those cells, and any more.
struct Case : Desk {
    explicit Case(const std::string& name = "", const std::string& more_cells = "") {
        if (!name.empty()) std::filesystem::copy(data_path("cases/" + name), path());
        write("t.lib", library(gates() + flip_flop() + more_cells));
    }

    static std::string command(const std::string& flags) {
        return "power --liberty t.lib --netlist n.v -o out " + flags;
    }
    /// The report, whether or not the clock is met.
    [[nodiscard]] Record outcome(const std::string& words) const {
        const Completion run = flmagen(words + " --json");
        Record report = read_record(run.output);
        REQUIRE_MESSAGE(run.exit_code == (report.is_true("timing.met") ? 0 : 1), words, ": ",
                        run.errors);
        REQUIRE_MESSAGE(report.has("energy_pj.total"), words, ": ", run.errors);
        return report;
    }
    [[nodiscard]] Record power(const std::string& flags) const { return outcome(command(flags)); }
    [[nodiscard]] Record under(const std::string& sdc = "c.sdc",
                               const std::string& flags = "") const {
        return power("--ops 2000 --sdc " + sdc + " " + flags);
    }
    [[nodiscard]] double slack_ps(const std::string& sdc = "c.sdc",
                                  const std::string& flags = "") const {
        return under(sdc, flags).number("timing.slack_ps");
    }
};

inline double energy_pj(const Record& report) { return report.number("energy_pj.total"); }

/// For a figure of two digits, from 2,000 random operations.
inline Near about(double expected) { return near(expected, 0.04); }

} // namespace flmagen::test::cases
