// Each kind of Liberty group has two lists of attributes: those that the readers apply, and those
// that cannot change a result while all supplies are on. Anything else is reported as ignored,
// whether or not it is standard Liberty.
#include "liberty/audit.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <map>

namespace flmagen::liberty {
namespace {

using NameSet = std::set<std::string, std::less<>>;

struct Vocabulary {
    Vocabulary(std::string_view applied_names, std::string_view harmless_names) {
        for (const std::string& name : split(applied_names, " ")) applied.insert(name);
        for (const std::string& name : split(harmless_names, " ")) harmless.insert(name);
    }

    NameSet applied;
    NameSet harmless;
};

const Vocabulary* vocabulary_of(std::string_view group) {
    static const std::map<std::string_view, Vocabulary> groups = {
        {"cell",
         {"area pin bus bundle type pg_pin ff latch ff_bank latch_bank statetable "
          "clock_gating_integrated_cell cell_leakage_power leakage_power scaling_factors "
          "dont_use is_isolation_cell is_level_shifter always_on pad_cell is_macro_cell memory ",
          "cell_footprint dont_touch dont_fault map_only preferred test_cell "
          "single_bit_degenerate interface_timing timing_model_type is_filler_cell "
          "is_decap_cell is_tap_cell is_clock_cell is_memory_cell is_physical_only "
          "level_shifter_type input_voltage_range output_voltage_range threshold_voltage_group "
          "user_function_class use_for_size_only pad_type antenna_diode_type driver_waveform "
          "driver_waveform_rise driver_waveform_fall bus_naming_style vhdl_name comment "
          "pin_equal pin_opposite "}},
        {"pin",
         {"direction function state_function three_state internal_node capacitance "
          "rise_capacitance fall_capacitance rise_capacitance_range fall_capacitance_range "
          "max_capacitance max_transition clock clock_gate_clock_pin clock_gate_enable_pin "
          "clock_gate_test_pin clock_gate_out_pin related_power_pin related_ground_pin "
          "output_signal_level min_period min_pulse_width_high min_pulse_width_low timing "
          "internal_power driver_type bus_type members pin ",
          "power_down_function related_bias_pin input_signal_level input_voltage output_voltage "
          "input_voltage_range output_voltage_range driver_waveform driver_waveform_rise "
          "driver_waveform_fall nextstate_type signal_type test_output_only fanout_load "
          "connection_class is_pad always_on isolation_cell_data_pin isolation_cell_enable_pin "
          "level_shifter_data_pin level_shifter_enable_pin is_isolated switch_pin retention_pin "
          "antenna_diode_type antenna_diode_related_power_pins "
          "antenna_diode_related_ground_pins dont_fault prefer_tied pin_func_type "
          "inverted_output is_unbuffered has_pass_gate drive_current slew_control vhdl_name "
          "memory_read memory_write "}},
        {"pg_pin",
         {"voltage_name pg_type ",
          "direction physical_connection related_bias_pin user_pg_type std_cell_main_rail "}},
        {"ff",
         {"clocked_on next_state clear preset clear_preset_var1 clear_preset_var2 ",
          "power_down_function "}},
        {"latch",
         {"enable data_in clear preset clear_preset_var1 clear_preset_var2 ",
          "power_down_function "}},
        {"statetable", {"table ", "power_down_function "}},
        {"leakage_power", {"when value related_pg_pin power_level ", ""}},
        {"timing",
         {"related_pin related_bus_pins timing_type timing_sense when cell_rise cell_fall "
          "rise_transition fall_transition rise_constraint fall_constraint related_output_pin ",
          "sdf_cond sdf_cond_start sdf_cond_end sdf_edges default_timing "}},
        {"internal_power",
         {"related_pin related_bus_pins related_pg_pin power_level when power rise_power "
          "fall_power equal_or_opposite_output ",
          ""}},
        {"table", {"index_1 index_2 index_3 values ", ""}},
        {"library",
         {"time_unit voltage_unit capacitive_load_unit leakage_power_unit nom_process "
          "nom_temperature nom_voltage operating_conditions default_operating_conditions "
          "voltage_map power_supply lu_table_template power_lut_template type scaling_factors "
          "define define_group default_input_pin_cap default_output_pin_cap "
          "default_inout_pin_cap default_max_transition default_max_capacitance "
          "default_cell_leakage_power default_leakage_power_density slew_derate_from_library "
          "input_threshold_pct_rise input_threshold_pct_fall output_threshold_pct_rise "
          "output_threshold_pct_fall slew_lower_threshold_pct_rise "
          "slew_lower_threshold_pct_fall slew_upper_threshold_pct_rise "
          "slew_upper_threshold_pct_fall delay_model ",
          "technology date revision comment current_unit pulling_resistance_unit "
          "library_features simulation bus_naming_style in_place_swap_mode default_fanout_load "
          "default_connection_class default_threshold_voltage_group input_voltage "
          "output_voltage normalized_driver_waveform wire_load wire_load_table "
          "wire_load_selection default_wire_load_mode default_wire_load_area "
          "default_wire_load_capacitance default_wire_load_resistance output_current_template "
          "pg_current_template compact_lut_template noise_lut_template propagation_lut_template "
          "em_lut_template ocv_table_template base_curves define_cell_area "}},
    };
    if (group == "bus" || group == "bundle") group = "pin";
    if (group.ends_with("_bank")) group = group.substr(0, group.find('_'));
    const auto found = groups.find(group);
    return found == groups.end() ? nullptr : &found->second;
}

class Audit {
public:
    explicit Audit(const std::set<std::string_view>& user_defined) : user_defined_(user_defined) {}

    void visit(const Statement& group, const Vocabulary& vocabulary) {
        std::map<std::string_view, const Statement*> seen;
        for (const Statement& child : group.children) {
            if (child.name == ignored_attribute)
                unheeded.emplace(child.value());
            else if (vocabulary.applied.contains(child.name))
                visit_applied(group, child, *seen.emplace(child.name, &child).first->second);
            else if (child.name != hold_attribute && !vocabulary.harmless.contains(child.name) &&
                     !user_defined_.contains(child.name) &&
                     !(group.name == "library" && child.name.starts_with("k_")))
                unheeded.emplace(child.name == "default_wire_load_selection" ? wire_load_attribute
                                                                             : child.name);
        }
    }

    std::set<std::string> unheeded;

private:
    void visit_applied(const Statement& group, const Statement& child, const Statement& first) {
        const bool is_table = child.find("values") != nullptr;
        const bool is_attribute = child.children.empty() && child.values.size() == 1 &&
                                  vocabulary_of(child.name) == nullptr;
        if (&first != &child && (is_table || (is_attribute && first.values != child.values)))
            unheeded.insert("a second " + std::string(child.name));
        if (group.name == "library") return;
        if (const Vocabulary* inner = vocabulary_of(is_table ? "table" : child.name))
            visit(child, *inner);
    }

    const std::set<std::string_view>& user_defined_;
};

} // namespace

std::set<std::string> unheeded_in_header(const Statement& library,
                                         const std::set<std::string_view>& user_defined) {
    Audit audit(user_defined);
    audit.visit(library, *vocabulary_of("library"));
    if (const std::string_view model = library.text("delay_model");
        !model.empty() && model != "table_lookup")
        audit.unheeded.insert("delay_model " + std::string(model));
    return audit.unheeded;
}

std::set<std::string> unheeded_in_cell(const Statement& cell,
                                       const std::set<std::string_view>& user_defined) {
    Audit audit(user_defined);
    audit.visit(cell, *vocabulary_of("cell"));
    return audit.unheeded;
}

} // namespace flmagen::liberty
