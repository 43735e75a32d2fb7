#include "liberty/writer.hpp"

#include "base/text.hpp"
#include "liberty/audit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <span>

namespace flmagen::liberty {
namespace {

constexpr std::array<const char*, 2> edge_names = {"fall", "rise"};

enum class Quantity { delay, constraint, power };

class LibraryWriter {
public:
    std::string write(const Library& library, const std::vector<const Cell*>& cells) {
        ps_ = library.time_unit_ps;
        ff_ = library.load_unit_ff;
        for (const Cell* cell : cells) {
            if (cell->parts.empty()) write_cell(*cell);
            for (const Cell& part : cell->parts) write_cell(part);
        }
        const std::string body = std::move(text_);
        text_.clear();
        write_header(library);
        for (const std::string& shape : templates_) text_ += shape;
        return text_ + body + "}\n";
    }

private:
    template <class... Args>
    void line(fmt::format_string<Args...> format, Args&&... args) {
        text_ += fmt::format(format, std::forward<Args>(args)...) + '\n';
    }

    /// Nine significant digits make every float round-trip exactly. When there is no scaling, its
    /// shortest form does too.
    static std::string number(float value, double unit) {
        return unit == 1 ? fmt::to_string(value) : fmt::format("{:.9g}", value / unit);
    }

    static std::string list(std::span<const float> values, double unit) {
        std::string text;
        for (const float value : values)
            text.append(text.empty() ? "\"" : ", ").append(number(value, unit));
        return text + '"';
    }

    void write_header(const Library& library) {
        const auto scaled = [](double unit, const char* small, const char* large) {
            return fmt::format("{:g}{}", unit >= 1000 ? unit / 1000 : unit,
                               unit >= 1000 ? large : small);
        };
        line("library (cells) {{\n  delay_model : table_lookup;\n  time_unit : \"{}\";\n"
             "  capacitive_load_unit ({});\n  voltage_unit : \"1V\";\n  current_unit : \"1mA\";\n"
             "  pulling_resistance_unit : \"1kohm\";\n  leakage_power_unit : \"1pW\";",
             scaled(ps_, "ps", "ns"), scaled(ff_, ", ff", ", pf"));
        line("  nom_voltage : {0};\n  nom_temperature : {1};\n  nom_process : {2};\n"
             "  operating_conditions (corner) {{ voltage : {0}; temperature : {1}; process : {2}; "
             "}}\n"
             "  default_operating_conditions : corner;",
             library.voltage_v, library.temperature_c, library.process);
        const Thresholds& percent = library.thresholds;
        for (const int edge : {fall, rise})
            line("  input_threshold_pct_{0} : {1};\n  output_threshold_pct_{0} : {2};\n"
                 "  slew_lower_threshold_pct_{0} : {3};\n  slew_upper_threshold_pct_{0} : {4};",
                 edge_names[edge], percent.input[edge], percent.output[edge],
                 percent.slew_low[edge], percent.slew_high[edge]);
        line("  slew_derate_from_library : {};", percent.slew_derate);
        if (!rails_.empty()) line("  voltage_map (supply, {});", library.voltage_v);
        for (const auto& [volts, number] : swings_)
            line("  voltage_map (swing{}, {});", number, volts);
    }

    void write_expression(std::string_view name, const Expression& expression) {
        if (expression.empty()) return;
        line("      {} : \"{}\";", name,
             expression.text([this](int variable) { return cell_->variable_name(variable); }));
    }

    void write_table(Quantity quantity, const std::string& name, const Table& table) {
        if (table.empty()) return;
        const bool power = quantity == Quantity::power;
        const bool constraint = quantity == Quantity::constraint;
        std::string shape = power ? "power" : constraint ? "setup" : "delay";
        std::string variables;
        std::string indices;
        int axes = 0;
        const auto add_axis = [&](const char* variable, const std::vector<float>& points,
                                  double unit) {
            shape += fmt::format("_{}", points.size());
            if (points.size() == 1) return;
            std::vector<float> placeholder(points.size());
            for (std::size_t i = 0; i < points.size(); ++i) placeholder[i] = static_cast<float>(i);
            variables += fmt::format(" variable_{0} : {1}; index_{0} ({2});", ++axes, variable,
                                     list(placeholder, 1));
            indices += fmt::format(" index_{} ({});", axes, list(points, unit));
        };
        add_axis(power        ? "input_transition_time"
                 : constraint ? "related_pin_transition"
                              : "input_net_transition",
                 table.rows, ps_);
        add_axis(constraint ? "constrained_pin_transition" : "total_output_net_capacitance",
                 table.columns, constraint ? ps_ : ff_);
        if (axes > 0)
            templates_.insert(fmt::format("  {}_template ({}) {{{} }}\n",
                                          power ? "power_lut" : "lu_table", shape, variables));
        const std::size_t length = axes == 2 ? table.columns.size() : table.values.size();
        std::vector<std::string> rows;
        for (std::size_t i = 0; i < table.values.size(); i += length)
            rows.push_back(list(std::span(table.values).subspan(i, length), power ? ff_ : ps_));
        line("      {} ({}) {{{} values ({}); }}", name, axes > 0 ? shape : "scalar", indices,
             fmt::join(rows, ", "));
    }

    void write_tables(Quantity quantity, std::string_view pattern, const ByEdge<Table>& tables) {
        for (const int edge : {fall, rise})
            write_table(quantity, fmt::format(fmt::runtime(pattern), edge_names[edge]),
                        tables[edge]);
    }

    void write_arc(const Arc& arc) {
        std::string type = name_of_type(arc.type);
        const bool has_one_sided_form =
            arc.type == Arc::Type::combinational || arc.type >= Arc::Type::three_state_enable;
        if (has_one_sided_form && arc.delay_ps[fall].empty()) type += "_rise";
        if (has_one_sided_form && arc.delay_ps[rise].empty()) type += "_fall";
        line("    timing () {{ related_pin : \"{}\"; timing_type : {}; timing_sense : {};",
             cell_->variable_name(arc.from), type, name_of_sense(arc.sense));
        write_expression("when", arc.when);
        write_tables(Quantity::delay, "cell_{}", arc.delay_ps);
        write_tables(Quantity::delay, "{}_transition", arc.slew_ps);
        line("    }}");
    }

    /// Rails are numbered, since only their identity matters and their names are the user's text.
    std::string rail_name(const std::string& rail) {
        return fmt::format("rail{}", rails_.emplace(rail, rails_.size()).first->second);
    }

    void write_rail(const std::string& rail) {
        if (!rail.empty()) line("      related_pg_pin : {};", rail_name(rail));
    }

    /// OpenSTA 3 wants a group for each rail that a table names.
    void declare_rails(const Cell& cell) {
        std::set<std::string> rails;
        for (const auto* pins : {&cell.inputs, &cell.outputs})
            for (const Pin& pin : *pins)
                for (const Power& power : pin.powers) rails.insert(power.rail);
        for (const Leakage& leakage : cell.leakages) rails.insert(leakage.rail);
        rails.erase("");
        for (const std::string& rail : rails)
            line("   pg_pin ({}) {{ voltage_name : supply; pg_type : primary_power; }}",
                 rail_name(rail));
        for (const Pin& pin : cell.outputs)
            if (pin.swing_v > 0)
                line("   pg_pin (rail_of_{}) {{ voltage_name : swing{}; pg_type : backup_power; }}",
                     pin.name, swings_.emplace(pin.swing_v, swings_.size()).first->second);
    }

    void write_pin(const Pin& pin, const std::string& attributes) {
        line("   pin ({}) {{ {}", pin.name, attributes);
        line("      capacitance : {}; fall_capacitance : {}; rise_capacitance : {};",
             number(std::max(pin.capacitance_ff[fall], pin.capacitance_ff[rise]), ff_),
             number(pin.capacitance_ff[fall], ff_), number(pin.capacitance_ff[rise], ff_));
        for (const int edge : {fall, rise})
            if (pin.lightest_ff[edge] != pin.capacitance_ff[edge])
                line("      {}_capacitance_range ({}, {});", edge_names[edge],
                     number(pin.lightest_ff[edge], ff_), number(pin.capacitance_ff[edge], ff_));
        if (pin.max_load_ff > 0) line("      max_capacitance : {};", number(pin.max_load_ff, ff_));
        if (pin.max_slew_ps > 0) line("      max_transition : {};", number(pin.max_slew_ps, ps_));
        if (pin.swing_v > 0) line("      related_power_pin : rail_of_{};", pin.name);
        if (!cell_->is_usual_clock_gate()) write_expression("function", pin.function);
        write_expression("three_state", pin.three_state);
        for (const Arc& arc : pin.arcs) write_arc(arc);
        for (const Setup& setup : pin.setups) {
            line("    timing () {{ related_pin : \"{}\"; timing_type : {}_{};",
                 cell_->variable_name(setup.clock), setup.recovery ? "recovery" : "setup",
                 setup.clock_edge == rise ? "rising" : "falling");
            write_tables(Quantity::constraint, "{}_constraint", setup.time_ps);
            line("    }}");
        }
        for (const Power& power : pin.powers) {
            line("    internal_power () {{");
            if (power.from >= 0)
                line("      related_pin : \"{}\";", cell_->variable_name(power.from));
            write_rail(power.rail);
            write_expression("when", power.when);
            write_tables(Quantity::power, "{}_power", power.energy_fj);
            line("    }}");
        }
        line("   }}");
    }

    void write_storage(const Cell& cell) {
        if (cell.kind == Cell::Kind::clock_gate)
            line("   clock_gating_integrated_cell : latch_{}edge{};", cell.clock(0) ? "pos" : "neg",
                 cell.inputs.size() > 2 ? "_precontrol" : "");
        if (cell.is_usual_clock_gate())
            return line("   pin (stored_bit) {{ direction : internal; }}");
        const bool edge = cell.kind == Cell::Kind::flip_flop;
        line("   {} (stored_bit, stored_bit_n) {{", edge ? "ff" : "latch");
        write_expression(edge ? "clocked_on" : "enable", cell.clock);
        write_expression(edge ? "next_state" : "data_in", cell.data);
        write_expression("clear", cell.clear);
        write_expression("preset", cell.preset);
        if (!cell.clear.empty() && !cell.preset.empty())
            line("      clear_preset_var1 : {};", cell.stored_if_cleared_and_preset ? 'H' : 'L');
        line("   }}");
    }

    void write_cell(const Cell& cell) {
        cell_ = &cell;
        line("  cell ({}) {{\n   area : {};\n   cell_leakage_power : {};", cell.name,
             static_cast<float>(cell.area_um2), cell.default_leakage_pw);
        for (std::string what : cell.ignored) {
            std::ranges::replace_if(what, std::not_fn(is_word_character), ' ');
            line("   {} : \"{}\";", ignored_attribute, what);
        }
        if (cell.hold_ps > 0) line("   {} : {};", hold_attribute, number(cell.hold_ps, ps_));
        declare_rails(cell);
        if (cell.stores()) write_storage(cell);
        const bool gate = cell.kind == Cell::Kind::clock_gate;
        for (std::size_t i = 0; i < cell.inputs.size(); ++i) {
            std::string attributes = "direction : input;";
            if (cell.is_clock_pin(i)) attributes += " clock : true;";
            if (cell.is_clock_pin(i) && cell.shortest_period_ps > 0)
                attributes +=
                    fmt::format(" min_period : {};", number(cell.shortest_period_ps, ps_));
            if (gate)
                attributes += fmt::format(" clock_gate_{}_pin : true;",
                                          cell.is_clock_pin(i)                      ? "clock"
                                          : static_cast<int>(i) == cell.gate_enable ? "enable"
                                                                                    : "test");
            write_pin(cell.inputs[i], attributes);
        }
        for (const Pin& pin : cell.outputs)
            write_pin(pin, gate ? "direction : output; clock_gate_out_pin : true;"
                                : "direction : output;");
        for (const Leakage& leakage : cell.leakages) {
            line("   leakage_power () {{ value : {};", leakage.power_pw);
            write_rail(leakage.rail);
            write_expression("when", leakage.when);
            line("   }}");
        }
        line("  }}");
    }

    std::string text_;
    std::set<std::string> templates_;
    std::map<std::string, std::size_t> rails_;
    std::map<float, std::size_t> swings_;
    const Cell* cell_ = nullptr;
    double ps_ = 1;
    double ff_ = 1;
};

} // namespace

const char* name_of_type(Arc::Type type) {
    constexpr std::array types = {
        "combinational", "rising_edge",        "falling_edge",       "clear",
        "preset",        "three_state_enable", "three_state_disable"};
    return types[static_cast<int>(type)];
}

const char* name_of_sense(Sense sense) {
    constexpr std::array senses = {"positive_unate", "negative_unate", "non_unate"};
    return senses[static_cast<int>(sense)];
}

std::string write_library(const Library& library, const std::vector<const Cell*>& cells) {
    return LibraryWriter().write(library, cells);
}

} // namespace flmagen::liberty
