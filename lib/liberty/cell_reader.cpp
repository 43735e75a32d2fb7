#include "liberty/cell_reader.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <bit>

namespace flmagen::liberty {
namespace {

/// Throws std::domain_error, with the reason, for what is valid Liberty but beyond the model.
class CellReader {
public:
    CellReader(const Statement& group, const Statement& library, const Quantities& quantities,
               Cell& cell)
        : group_(group), library_(library), units_(quantities), cell_(cell) {}

    void read() {
        for (const Statement& child : group_.children) declare(child);
        read_storage();
        for (std::size_t i = 0; i < input_groups_.size(); ++i)
            read_pin(*input_groups_[i], cell_.inputs[i], true);
        for (std::size_t o = 0; o < output_groups_.size(); ++o)
            read_pin(*output_groups_[o], cell_.outputs[o], false);
        if (!cell_.stores() && !cell_.outputs.empty()) find_sensitivities();
        cell_.default_leakage_pw =
            units_.number(group_, "cell_leakage_power", units_.pw,
                          units_.number(library_, "default_cell_leakage_power", units_.pw));
        for (const Statement& child : group_.children)
            if (child.name == "leakage_power")
                cell_.leakages.push_back({std::string(child.text("related_pg_pin")),
                                          expression(child, "when"),
                                          units_.number(child, "value", units_.pw)});
    }

private:
    void declare(const Statement& child) {
        if (child.name == "bus" || child.name == "bundle" || child.name.ends_with("_bank"))
            throw std::domain_error("it has a bus of pins");
        if (child.name == "pg_pin") cell_.supply_pins.emplace_back(child.value());
        if (child.name != "pin") return;
        const std::string_view direction = child.text("direction");
        for (const std::string_view name : child.values) {
            if (direction == "internal") {
                variables_[name] = stored_variable;
                continue;
            }
            if ((direction != "input" && direction != "output") || child.find("three_state"))
                throw std::domain_error("it has a three-state or bidirectional pin");
            if (name.empty() || !std::ranges::all_of(name, is_word_character))
                throw std::domain_error("a pin's name is not a plain identifier");
            const bool input = direction == "input";
            auto& pins = input ? cell_.inputs : cell_.outputs;
            if (std::ssize(pins) == (input ? max_inputs : max_outputs))
                throw std::domain_error(fmt::format("it has more than {} inputs or {} outputs",
                                                    max_inputs, max_outputs));
            const int variable =
                static_cast<int>(pins.size()) + (input ? 0 : first_output_variable);
            if (!variables_.emplace(name, variable).second)
                units_.at(child).refuse("the pin {} is defined twice", quote(name));
            pins.emplace_back().name = name;
            (input ? input_groups_ : output_groups_).push_back(&child);
        }
    }

    [[nodiscard]] int variable(std::string_view name) const {
        const auto found = variables_.find(name);
        if (found == variables_.end())
            throw std::domain_error("it refers to the unknown pin " + quote(name));
        return found->second;
    }

    [[nodiscard]] Expression expression(std::string_view text) const {
        return {text, [this](std::string_view name) { return variable(name); }};
    }

    [[nodiscard]] Expression expression(const Statement& group, std::string_view child) const {
        const Statement* found = group.find(child);
        if (found == nullptr || trim(found->value()).empty()) return {};
        try {
            return expression(found->value());
        } catch (const InputError& error) {
            units_.at(*found).refuse("{}", error.what());
        }
    }

    void read_storage() {
        const auto stores = [](const Statement& s) { return s.name == "ff" || s.name == "latch"; };
        if (std::ranges::count_if(group_.children, stores) > 1)
            throw std::domain_error("it stores more than one bit");
        const auto storage = std::ranges::find_if(group_.children, stores);
        const bool described = storage != group_.children.end();
        for (std::size_t i = 0; described && i < storage->values.size(); ++i)
            variables_[storage->values[i]] = i == 0 ? stored_variable : stored_inverse_variable;
        if (group_.text("clock_gating_integrated_cell").starts_with("latch_posedge"))
            return read_clock_gate();
        if (group_.find("statetable")) throw std::domain_error("it is described by a statetable");
        if (!described) return;
        const bool edge = storage->name == "ff";
        cell_.kind = edge ? Cell::Kind::flip_flop : Cell::Kind::latch;
        cell_.clock = expression(*storage, edge ? "clocked_on" : "enable");
        cell_.data = expression(*storage, edge ? "next_state" : "data_in");
        cell_.clear = expression(*storage, "clear");
        cell_.preset = expression(*storage, "preset");
        cell_.stored_if_cleared_and_preset = storage->text("clear_preset_var1") == "H";
        const std::uint32_t controls =
            cell_.clock.support() | cell_.clear.support() | cell_.preset.support();
        if (cell_.clock.support() == 0 || cell_.data.empty() || controls >> max_inputs != 0)
            throw std::domain_error("its storage has no clock or no data pin");
    }

    /// The attributes say all that the statetable does.
    void read_clock_gate() {
        std::string clock;
        std::vector<std::string> enables;
        for (std::size_t i = 0; i < input_groups_.size(); ++i) {
            if (input_groups_[i]->text("clock_gate_clock_pin") == "true")
                clock = cell_.inputs[i].name;
            else
                enables.push_back(cell_.inputs[i].name);
            if (input_groups_[i]->text("clock_gate_enable_pin") == "true")
                cell_.gate_enable = static_cast<int>(i);
        }
        if (clock.empty() || enables.empty() || cell_.gate_enable < 0 || cell_.outputs.size() != 1)
            throw std::domain_error("it is a clock gate whose pins are not marked");
        variables_["stored_bit"] = stored_variable;
        cell_.kind = Cell::Kind::clock_gate;
        cell_.clock = expression("!" + clock);
        cell_.data = expression(join(enables, "|"));
        cell_.outputs[0].function = expression(clock + "&stored_bit");
    }

    void read_pin(const Statement& group, Pin& pin, bool input) {
        const float fallback =
            input ? units_.number(library_, "default_input_pin_cap", units_.ff) : 0;
        const float both = units_.number(group, "capacitance", units_.ff, fallback);
        pin.capacitance_ff = {units_.number(group, "fall_capacitance", units_.ff, both),
                              units_.number(group, "rise_capacitance", units_.ff, both)};
        pin.lightest_ff = pin.capacitance_ff;
        for (const auto& [edge, name] : {std::pair(fall, "fall_capacitance_range"),
                                         std::pair(rise, "rise_capacitance_range")}) {
            const Statement* range = group.find(name);
            if (range == nullptr) continue;
            const std::vector<float> ends = units_.numbers(*range, units_.ff);
            if (ends.size() != 2) units_.at(*range).refuse("{} needs two values", name);
            std::tie(pin.lightest_ff[edge], pin.capacitance_ff[edge]) =
                std::minmax(ends[0], ends[1]);
        }
        pin.max_slew_ps =
            units_.number(group, "max_transition", units_.ps,
                          units_.number(library_, "default_max_transition", units_.ps));
        if (!input) {
            pin.max_load_ff =
                units_.number(group, "max_capacitance", units_.ff,
                              units_.number(library_, "default_max_capacitance", units_.ff));
            if (pin.function.empty()) pin.function = expression(group, "function");
            if (pin.function.empty()) throw std::domain_error("an output has no function");
            const std::uint32_t beyond_inputs = pin.function.support() >> first_output_variable;
            if ((cell_.stores() ? beyond_inputs & 3 : beyond_inputs) != 0)
                throw std::domain_error("an output depends on another, or on a hidden node");
        }
        for (const Statement& child : group.children) {
            const bool timing = child.name == "timing";
            if (!timing && child.name != "internal_power") continue;
            const std::vector<std::string> related = split(child.text("related_pin"), " ,");
            if (!timing && related.empty()) read_power(child, -1, pin);
            for (const std::string& name : related) {
                const int from = variable(name);
                if (from >= stored_variable) continue;
                timing ? read_timing(child, from, pin, input) : read_power(child, from, pin);
            }
        }
    }

    void read_timing(const Statement& group, int from, Pin& pin, bool input) const {
        const std::string_view type = group.text("timing_type");
        const auto tables = [&](std::string_view falling, std::string_view rising) {
            return ByEdge<Table>{units_.table(group, falling, units_.ps),
                                 units_.table(group, rising, units_.ps)};
        };
        if (input) {
            if (type.starts_with("setup_") && from < first_output_variable)
                pin.setups.push_back({from, type == "setup_rising" ? rise : fall,
                                      tables("fall_constraint", "rise_constraint")});
            return;
        }
        const std::string_view sense = group.text("timing_sense");
        Arc arc{.from = from,
                .type = type == "rising_edge"    ? Arc::Type::rising_edge
                        : type == "falling_edge" ? Arc::Type::falling_edge
                        : type == "clear"        ? Arc::Type::clear
                        : type == "preset"       ? Arc::Type::preset
                                                 : Arc::Type::combinational,
                .sense = sense == "positive_unate"   ? Sense::positive
                         : sense == "negative_unate" ? Sense::negative
                         : sense.empty()             ? sense_of(pin.function, from)
                                                     : Sense::either,
                .when = expression(group, "when"),
                .delay_ps = tables("cell_fall", "cell_rise"),
                .slew_ps = tables("fall_transition", "rise_transition")};
        if (!arc.delay_ps[fall].empty() || !arc.delay_ps[rise].empty())
            pin.arcs.push_back(std::move(arc));
    }

    void find_sensitivities() {
        std::vector<std::uint32_t> outputs(std::size_t{1} << cell_.inputs.size());
        for (std::uint32_t bits = 0; bits < outputs.size(); ++bits)
            outputs[bits] = cell_.variables(bits, false) >> first_output_variable;
        for (std::size_t i = 0; i < cell_.inputs.size(); ++i) {
            int turned = 0;
            for (std::uint32_t bits = 0; bits < outputs.size(); ++bits)
                turned += std::popcount(outputs[bits] ^ outputs[bits ^ 1U << i]);
            cell_.inputs[i].sensitivity = static_cast<float>(turned) /
                                          static_cast<float>(outputs.size() * cell_.outputs.size());
        }
    }

    [[nodiscard]] Sense sense_of(const Expression& function, int from) const {
        ByEdge<bool> follows{};
        for (std::uint32_t bits = 0; bits < 1U << cell_.inputs.size(); ++bits)
            if (function(bits) != function(bits | 1U << from))
                follows[function(bits) ? fall : rise] = true;
        if (follows[fall] == follows[rise]) return Sense::either;
        return follows[rise] ? Sense::positive : Sense::negative;
    }

    void read_power(const Statement& group, int from, Pin& pin) const {
        const auto table = [&](std::string_view name) {
            return units_.table(group, group.find(name) ? name : "power", units_.fj());
        };
        pin.powers.push_back({from,
                              std::string(group.text("related_pg_pin")),
                              expression(group, "when"),
                              {table("fall_power"), table("rise_power")}});
    }

    const Statement& group_;
    const Statement& library_;
    const Quantities& units_;
    Cell& cell_;
    std::map<std::string_view, int> variables_;
    std::vector<const Statement*> input_groups_;
    std::vector<const Statement*> output_groups_;
};

} // namespace

Cell read_cell(const Statement& cell, const Statement& library, const Quantities& quantities) {
    Cell result;
    result.name = cell.value();
    result.area_um2 = quantities.number(cell, "area", 1);
    for (const char* special : {"dont_use", "is_isolation_cell", "is_level_shifter", "always_on",
                                "pad_cell", "is_macro_cell"})
        result.dont_use = result.dont_use || cell.text(special) == "true";
    try {
        if (result.name.empty() || !std::ranges::all_of(result.name, is_word_character))
            throw std::domain_error("its name is not a plain identifier");
        CellReader(cell, library, quantities, result).read();
    } catch (const std::domain_error& reason) {
        Cell marked;
        marked.name = result.name;
        marked.kind = Cell::Kind::unsupported;
        marked.unsupported_because = reason.what();
        return marked;
    }
    return result;
}

} // namespace flmagen::liberty
