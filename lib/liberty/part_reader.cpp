#include "liberty/part_reader.hpp"

#include "base/text.hpp"
#include "liberty/state_table.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace flmagen::liberty {
namespace {

/// A part takes in pins for its conditions only up to this many, since each doubles its states.
constexpr std::size_t most_inputs_for_conditions = 8;

class PartReader {
public:
    PartReader(CellSource& source, const PartPlan& plan)
        : source_(source), plan_(plan), pins_(source.list.pins), library_(source.header.group),
          units_(source.header.units), derating_(source.derating) {}

    Cell read() {
        for (const std::size_t pin : plan_.pins) take(pin);
        if (source_.macro) cell_.kind = Cell::Kind::macro;
        if (plan_.storage != nullptr) read_storage(*plan_.storage);
        if (plan_.whole && !source_.group.text("clock_gating_integrated_cell").empty())
            read_clock_gate();
        for (std::size_t o = 0; o < outputs_.size(); ++o)
            read_function(pins_[outputs_[o]], cell_.outputs[o]);
        for (std::size_t o = 0; o < outputs_.size(); ++o)
            read_pin(pins_[outputs_[o]], cell_.outputs[o]);
        if (plan_.first) read_leakage();
        for (std::size_t i = 0; i < inputs_.size(); ++i) { // which grows meanwhile
            const std::size_t index = inputs_[i];
            if (index == no_pin || source_.claimed[index] ||
                (source_.macro && index != plan_.pins[0]))
                continue;
            source_.claimed[index] = true;
            Pin pin = cell_.inputs[i];
            read_pin(pins_[index], pin);
            cell_.inputs[i] = std::move(pin);
        }
        share_output_energy();
        if (!cell_.stores() && !source_.macro && !cell_.outputs.empty()) find_sensitivities();
        return std::move(cell_);
    }

private:
    using Role = PinSource::Role;
    static constexpr std::size_t no_pin = ~std::size_t{0};

    void ignore(std::string_view what) { source_.ignored.emplace(what); }

    /// The pin's variable, after it is added if it is new.
    int take(std::size_t index) {
        const bool output = index != no_pin && pins_[index].role == Role::output;
        std::vector<std::size_t>& taken = output ? outputs_ : inputs_;
        const auto place = static_cast<int>(std::ranges::find(taken, index) - taken.begin());
        if (place == (output ? max_outputs : max_inputs))
            throw std::domain_error(
                fmt::format("one function or stored bit has more than {} inputs or {} outputs",
                            max_inputs, max_outputs));
        if (place == std::ssize(taken)) {
            taken.push_back(index);
            (output ? cell_.outputs : cell_.inputs).emplace_back().name =
                index == no_pin ? "recorded_level" : pins_[index].plain;
            if (source_.macro && index != no_pin && !output && pins_[index].text("clock") == "true")
                cell_.macro_clocks |= 1U << place;
        }
        return place + (output ? first_output_variable : 0);
    }

    [[nodiscard]] bool has(std::size_t index) const {
        return std::ranges::count(inputs_, index) + std::ranges::count(outputs_, index) > 0;
    }

    [[nodiscard]] std::optional<int> state_named(std::string_view name) const {
        const auto found = states_.find(name.substr(0, name.find('[')));
        return found == states_.end() ? std::nullopt : std::optional(found->second);
    }

    [[nodiscard]] std::vector<std::size_t> pins_named(std::string_view name) const {
        std::vector<std::size_t> meant = source_.list.named(name);
        if (meant.empty()) throw std::domain_error("it refers to the unknown pin " + quote(name));
        return meant;
    }

    int variable(std::string_view name, std::size_t position) {
        if (const auto state = state_named(name)) return *state;
        const std::vector<std::size_t> meant = pins_named(name);
        if (meant.size() > 1 && position >= meant.size())
            throw std::domain_error("its buses differ in width");
        const std::size_t index = meant[meant.size() > 1 ? position : 0];
        if (pins_[index].role == Role::internal) {
            if (plan_.storage == nullptr && cell_.kind != Cell::Kind::clock_gate)
                throw std::domain_error("it refers to the hidden node " + quote(name));
            const Statement* function = pins_[index].function();
            const std::optional<int> state =
                function != nullptr ? state_named(trim(function->value())) : stored_variable;
            if (!state) throw std::domain_error("it refers to the hidden node " + quote(name));
            return *state;
        }
        if (pins_[index].role == Role::output && !has(index))
            throw std::domain_error("an output depends on another");
        return take(index);
    }

    Expression parsed(const Statement* text,
                      const std::function<int(std::string_view)>& lookup) const {
        if (text == nullptr || trim(text->value()).empty()) return {};
        try {
            return {text->value(), lookup};
        } catch (const InputError& error) {
            units_.at(*text).refuse("{}", error.what());
        }
    }

    Expression expression(const Statement* text, std::size_t position) {
        return parsed(text, [&](std::string_view name) { return variable(name, position); });
    }

    Expression expression(const std::string& text) {
        return {text, [&](std::string_view name) { return variable(name, plan_.position); }};
    }

    /// A condition on pins that the part cannot see is dropped, so its tables share the weight.
    Expression condition(const Statement& group, std::size_t position) {
        const Statement* text = group.find("when");
        if (plan_.whole) return expression(text, position);
        bool visible = true;
        std::set<std::size_t> more;
        parsed(text, [&](std::string_view name) {
            const std::vector<std::size_t> meant = source_.list.named(name);
            if (state_named(name) && name.find('[') == std::string_view::npos) return 0;
            const std::size_t index = meant.size() == 1         ? meant[0]
                                      : position < meant.size() ? meant[position]
                                                                : no_pin;
            if (index != no_pin && has(index)) return 0;
            visible = visible && index != no_pin && pins_[index].role == Role::input;
            more.insert(index);
            return 0;
        });
        if (visible && (more.empty() || inputs_.size() + more.size() <= most_inputs_for_conditions))
            return expression(text, position);
        ignore("conditions across the bits of a cell");
        return {};
    }

    void read_storage(const Statement& storage) {
        const bool edge = storage.name.starts_with("ff");
        cell_.kind = edge ? Cell::Kind::flip_flop : Cell::Kind::latch;
        if (storage.name == "statetable") {
            const LatchFunctions latch = latch_of(storage);
            cell_.clock = expression(latch.enable);
            cell_.data = expression(latch.data);
            states_[trim(storage.values[1])] = stored_variable;
        } else {
            for (const std::string second : {"clocked_on_also", "enable_also"})
                if (storage.find(second) != nullptr)
                    throw std::domain_error("it has a second clock, " + second);
            for (std::size_t i = 0; i < std::min<std::size_t>(2, storage.values.size()); ++i)
                states_[storage.values[i]] = i == 0 ? stored_variable : stored_inverse_variable;
            cell_.clock = expression(storage.find(edge ? "clocked_on" : "enable"), plan_.position);
            cell_.data = expression(storage.find(edge ? "next_state" : "data_in"), plan_.position);
            cell_.clear = expression(storage.find("clear"), plan_.position);
            cell_.preset = expression(storage.find("preset"), plan_.position);
        }
        const std::string_view level = storage.text("clear_preset_var1");
        const std::string_view inverse = storage.text("clear_preset_var2");
        cell_.stored_if_cleared_and_preset = level == "H";
        if (!cell_.clear.empty() && !cell_.preset.empty()) {
            if (!level.empty() && level != "H" && level != "L") ignore("clear_preset_var1");
            if (!inverse.empty() && inverse != (level == "H" ? "L" : "H"))
                ignore("clear_preset_var2");
        }
        const std::uint32_t controls =
            cell_.clock.support() | cell_.clear.support() | cell_.preset.support();
        if (cell_.clock.support() == 0 || cell_.data.empty() || controls >> max_inputs != 0)
            throw std::domain_error("its storage has no clock or no data pin");
    }

    /// Its latch and its function count where it has them, and otherwise its type and its pins'
    /// marks.
    void read_clock_gate() {
        const std::string_view type = source_.group.text("clock_gating_integrated_cell");
        if (cell_.kind == Cell::Kind::flip_flop || (!cell_.stores() && !type.starts_with("latch")))
            return;
        std::string clock;
        std::string tests;
        for (std::size_t i = 0; i < inputs_.size(); ++i) {
            const PinSource& pin = pins_[inputs_[i]];
            if (pin.text("clock_gate_clock_pin") == "true")
                clock = pin.name;
            else if (pin.text("clock_gate_enable_pin") == "true" && cell_.gate_enable < 0)
                cell_.gate_enable = static_cast<int>(i);
            else
                tests += "|" + pin.name;
        }
        if (clock.empty() || cell_.gate_enable < 0 || outputs_.size() != 1)
            throw std::domain_error(
                "it is a clock gate whose pins are not marked, or with two outputs");
        const bool described = cell_.stores();
        cell_.kind = Cell::Kind::clock_gate;
        if (described && pins_[outputs_[0]].function() != nullptr) return;
        const bool falling = type.starts_with("latch_negedge");
        const bool late_test = type.find("postcontrol") != std::string_view::npos;
        states_["stored_bit"] = stored_variable;
        if (!described) {
            cell_.clock = expression((falling ? "" : "!") + clock);
            cell_.data =
                expression(pins_[inputs_[cell_.gate_enable]].name + (late_test ? "" : tests));
        }
        cell_.outputs[0].function = expression(
            fmt::format("{}{}(stored_bit{})", clock, falling ? "|!" : "&", late_test ? tests : ""));
    }

    void read_function(const PinSource& from, Pin& pin) {
        if (source_.macro) {
            if (!from.text("three_state").empty()) ignore("three_state");
            cell_.recorded_input = take(no_pin);
            pin.function = {"recorded", [&](std::string_view) { return cell_.recorded_input; }};
            return;
        }
        if (pin.function.empty())
            pin.function = from.function() != nullptr
                               ? expression(from.function(), from.position)
                               : expression(std::string(from.text("internal_node")));
        pin.three_state = expression(from.with("three_state").find("three_state"), from.position);
        const std::uint32_t beyond_inputs =
            (pin.function.support() | pin.three_state.support()) >> first_output_variable;
        if ((cell_.stores() ? beyond_inputs & 3 : beyond_inputs) != 0)
            throw std::domain_error("an output depends on another, or on a bidirectional pin");
    }

    /// The pin's own attribute, or else the library's default.
    [[nodiscard]] float setting(const PinSource& from, const std::string& name, double scale,
                                const std::string& fallback) const {
        return units_.number(from.with(name), name, scale,
                             units_.number(library_, fallback, scale));
    }

    void read_load(const PinSource& from, Pin& pin) const {
        const double ff = units_.ff * derating_.capacitance;
        const float both = setting(from, "capacitance", ff,
                                   fmt::format("default_{}_pin_cap", from.text("direction")));
        for (const auto& [edge, name] :
             {std::pair<int, std::string>(fall, "fall_capacitance"), {rise, "rise_capacitance"}}) {
            const float nominal = units_.number(from.with(name), name, ff, both);
            pin.lightest_ff[edge] = pin.capacitance_ff[edge] = nominal;
            if (const Statement* range = from.with(name + "_range").find(name + "_range")) {
                const std::vector<float> ends = units_.numbers(*range, ff);
                if (ends.size() != 2) units_.at(*range).refuse("{} needs two values", range->name);
                std::tie(pin.lightest_ff[edge], pin.capacitance_ff[edge]) =
                    std::minmax(ends[0], ends[1]);
            }
            if (std::min({both, nominal, pin.lightest_ff[edge]}) < 0)
                units_.at(*from.groups[0])
                    .refuse("the pin {} has a negative capacitance", quote(from.name));
        }
        pin.max_slew_ps = setting(from, "max_transition", units_.ps, "default_max_transition");
        if (from.role == Role::output)
            pin.max_load_ff =
                setting(from, "max_capacitance", units_.ff, "default_max_capacitance");
        if (pin.max_load_ff < 0)
            units_.at(*from.groups[0])
                .refuse("the pin {} has a negative max_capacitance", quote(from.name));
    }

    /// The voltage of the pin's related rail, or else of the cell's first of this type.
    [[nodiscard]] std::optional<float> rail_v(const PinSource& from, std::string_view relation,
                                              std::string_view type) const {
        const std::string_view related = from.text(relation);
        for (const Statement& rail : source_.group.children)
            if (rail.name == "pg_pin" &&
                (related.empty() ? rail.text("pg_type") == type : rail.value() == related))
                return voltage_named(rail.text("voltage_name"));
        return {};
    }

    [[nodiscard]] std::optional<float> voltage_named(std::string_view name) const {
        const auto found = source_.header.rails_v.find(name);
        return found == source_.header.rails_v.end() ? std::nullopt : std::optional(found->second);
    }

    void read_swing(const PinSource& from, Pin& pin) const {
        constexpr double same_v = 1e-4;
        std::optional<float> high = voltage_named(from.text("output_signal_level"));
        if (!high) high = rail_v(from, "related_power_pin", "primary_power");
        if (!high) return;
        const float swing_v =
            *high - rail_v(from, "related_ground_pin", "primary_ground").value_or(0);
        if (swing_v <= 0)
            units_.at(*from.groups[0])
                .refuse("the power rail of {} is not above its ground", quote(from.name));
        if (std::abs(swing_v - source_.header.nominal_v) > same_v) pin.swing_v = swing_v;
    }

    void read_pin(const PinSource& from, Pin& pin) {
        read_load(from, pin);
        if (from.role == Role::output) read_swing(from, pin);
        if (!from.text("driver_type").empty() && !inputs_.empty()) ignore("driver_type");
        const auto limit = [&](const char* name, double scale) {
            return units_.number(from.with(name), name, units_.ps * scale);
        };
        cell_.shortest_period_ps =
            std::max({cell_.shortest_period_ps, limit("min_period", derating_.period),
                      2 * limit("min_pulse_width_high", derating_.pulse_width),
                      2 * limit("min_pulse_width_low", derating_.pulse_width)});
        for (const Statement* group : from.groups)
            for (const Statement& child : group->children) {
                if (child.name == "timing") read_timing(child, from, pin);
                if (child.name != "internal_power" || group != &from.with("internal_power"))
                    continue;
                const std::vector<int> causes = related(child, from);
                for (const int cause : causes.empty() ? std::vector{-1} : causes)
                    read_power(child, cause, from, pin);
            }
    }

    /// The variables of a group's related pins. Buses of one width are related bit by bit.
    std::vector<int> related(const Statement& group, const PinSource& from) {
        std::vector<int> variables;
        for (const std::string_view attribute : {"related_pin", "related_bus_pins"})
            for (const std::string& name : split(group.text(attribute), " ,")) {
                std::vector<std::size_t> meant =
                    state_named(name) ? std::vector<std::size_t>() : pins_named(name);
                if (meant.empty()) ignore("tables of internal pins");
                if (attribute == "related_pin" && meant.size() > 1 && meant.size() == from.width)
                    meant = {meant[from.position]};
                for (const std::size_t index : meant) {
                    if (has(index) ||
                        (pins_[index].role == Role::input && std::ssize(inputs_) < max_inputs))
                        variables.push_back(take(index));
                    else
                        ignore(pins_[index].role == Role::internal
                                   ? "tables of internal pins"
                                   : "arcs across the bits of a cell");
                }
            }
        return variables;
    }

    ByEdge<Table> tables(const Statement& group, std::string_view falling, std::string_view rising,
                         const ByEdge<double>& factor) {
        return {units_.table(group, falling, units_.ps * factor[fall], source_.ignored),
                units_.table(group, rising, units_.ps * factor[rise], source_.ignored)};
    }

    void read_timing(const Statement& group, const PinSource& from, Pin& pin) {
        static const std::map<std::string_view, Arc::Type> arc_types = {
            {"", Arc::Type::combinational},
            {"combinational", Arc::Type::combinational},
            {"combinational_rise", Arc::Type::combinational},
            {"combinational_fall", Arc::Type::combinational},
            {"rising_edge", Arc::Type::rising_edge},
            {"falling_edge", Arc::Type::falling_edge},
            {"clear", Arc::Type::clear},
            {"preset", Arc::Type::preset},
            {"three_state_enable", Arc::Type::three_state_enable},
            {"three_state_enable_rise", Arc::Type::three_state_enable},
            {"three_state_enable_fall", Arc::Type::three_state_enable},
            {"three_state_disable", Arc::Type::three_state_disable},
            {"three_state_disable_rise", Arc::Type::three_state_disable},
            {"three_state_disable_fall", Arc::Type::three_state_disable}};
        const std::string_view type = group.text("timing_type");
        const auto arc_type = arc_types.find(type);
        if (from.role == Role::input && read_check(group, from, pin)) return;
        if (from.role == Role::input || arc_type == arc_types.end())
            return ignore(type.empty() ? "a delay to an input" : type);
        if (group.text("related_pin").empty() && group.text("related_bus_pins").empty())
            ignore("timing without related_pin");
        const std::string_view sense = group.text("timing_sense");
        for (const int cause : related(group, from)) {
            Arc arc{.from = cause,
                    .type = arc_type->second,
                    .sense = sense == "positive_unate"   ? Sense::positive
                             : sense == "negative_unate" ? Sense::negative
                             : sense.empty()             ? sense_of(pin.function, cause)
                                                         : Sense::either,
                    .when = condition(group, from.position),
                    .delay_ps = tables(group, "cell_fall", "cell_rise", derating_.delay),
                    .slew_ps = tables(group, "fall_transition", "rise_transition", derating_.slew)};
            if (!arc.delay_ps[fall].empty() || !arc.delay_ps[rise].empty())
                pin.arcs.push_back(std::move(arc));
        }
    }

    /// False for a type that is not checked. A check holds in every state, whatever its condition.
    bool read_check(const Statement& group, const PinSource& from, Pin& pin) {
        const std::string_view type = group.text("timing_type");
        const auto times = [&](const ByEdge<double>& factor) {
            return tables(group, "fall_constraint", "rise_constraint", factor);
        };
        const auto raise = [&](float& longest_ps, const ByEdge<double>& factor) {
            for (const Table& table : times(factor))
                if (!table.empty()) longest_ps = std::max(longest_ps, table.values[0]);
        };
        const bool recovery = type == "recovery_rising" || type == "recovery_falling";
        if (recovery || type == "setup_rising" || type == "setup_falling") {
            const std::vector<int> clocks = related(group, from);
            for (const int clock : clocks) {
                if (clock >= first_output_variable) return false;
                pin.setups.push_back({clock, type.ends_with("rising") ? rise : fall,
                                      times(recovery ? derating_.recovery : derating_.setup),
                                      recovery});
            }
            return !clocks.empty();
        }
        if (type.starts_with("hold_") || type.starts_with("removal_"))
            raise(cell_.hold_ps, type.starts_with("hold_") ? derating_.hold : derating_.removal);
        else if (type == "min_pulse_width")
            raise(cell_.shortest_period_ps, {2 * derating_.pulse_width, 2 * derating_.pulse_width});
        else if (type == "minimum_period")
            raise(cell_.shortest_period_ps, {derating_.period, derating_.period});
        else
            return false;
        return true;
    }

    static std::string rail_of(const Statement& group) {
        return std::string(
            group.text(group.find("related_pg_pin") != nullptr ? "related_pg_pin" : "power_level"));
    }

    void read_power(const Statement& group, int cause, const PinSource& from, Pin& pin) {
        const auto table = [&](std::string_view name) {
            return units_.table(group, group.find(name) ? name : "power",
                                units_.fj() * derating_.energy, source_.ignored);
        };
        pin.powers.push_back({cause,
                              rail_of(group),
                              condition(group, from.position),
                              {table("fall_power"), table("rise_power")}});
        for (const std::size_t twin : source_.list.named(group.text("equal_or_opposite_output")))
            paid_for_.insert(twin);
    }

    /// An output whose energy is in its twin's tables, or in its macro's inputs', costs no more.
    void share_output_energy() {
        const Table nothing{.values = {0}};
        for (std::size_t o = 0; o < outputs_.size(); ++o)
            if (cell_.outputs[o].powers.empty() &&
                (source_.macro || paid_for_.contains(outputs_[o])))
                cell_.outputs[o].powers.push_back({-1, "", {}, {nothing, nothing}});
    }

    void read_leakage() {
        const double pw = units_.pw * derating_.leakage;
        const float by_area = units_.number(library_, "default_leakage_power_density", pw) *
                              units_.number(source_.group, "area", 1);
        const float usual = units_.number(library_, "default_cell_leakage_power", pw);
        cell_.default_leakage_pw =
            units_.number(source_.group, "cell_leakage_power", pw, usual != 0 ? usual : by_area);
        for (const Statement& child : source_.group.children)
            if (child.name == "leakage_power")
                cell_.leakages.push_back(
                    {rail_of(child), condition(child, no_pin), units_.number(child, "value", pw)});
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

    CellSource& source_;
    const PartPlan& plan_;
    const std::vector<PinSource>& pins_;
    const Statement& library_;
    const Quantities& units_;
    const Derating& derating_;
    Cell cell_;
    std::vector<std::size_t> inputs_; ///< Among the cell's pins, as are the next.
    std::vector<std::size_t> outputs_;
    std::set<std::size_t> paid_for_;
    std::map<std::string_view, int> states_;
};

} // namespace

Cell read_part(CellSource& source, const PartPlan& plan) { return PartReader(source, plan).read(); }

} // namespace flmagen::liberty
