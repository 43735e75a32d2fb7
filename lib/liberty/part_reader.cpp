#include "liberty/part_reader.hpp"

#include "base/text.hpp"
#include "liberty/part_logic.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace flmagen::liberty {
namespace {

/// Reads the loads, timing, energy and leakage of a part whose logic is known.
class FigureReader {
public:
    explicit FigureReader(PartDraft& part)
        : part_(part), source_(part.source), cell_(part.cell), library_(source_.header.group),
          units_(source_.header.units), derating_(source_.derating) {}

    void read() {
        for (std::size_t o = 0; o < part_.outputs.size(); ++o)
            read_pin(part_.pin(part_.outputs[o]), cell_.outputs[o]);
        if (part_.plan.first) read_leakage();
        for (std::size_t i = 0; i < part_.inputs.size(); ++i) { // the loop may add inputs
            const std::size_t index = part_.inputs[i];
            if (index == no_pin || source_.claimed[index] || part_.pin(index).is_bidirectional() ||
                (source_.macro && index != part_.plan.pins[0]))
                continue;
            source_.claimed[index] = true;
            Pin pin = cell_.inputs[i];
            read_pin(part_.pin(index), pin);
            cell_.inputs[i] = std::move(pin);
        }
        share_output_energy();
        if (!cell_.stores() && !source_.macro && !cell_.outputs.empty()) find_sensitivities();
    }

private:
    using Role = PinSource::Role;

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
        std::optional<float> high = voltage_named(from.text("output_signal_level"));
        if (!high) high = rail_v(from, "related_power_pin", "primary_power");
        if (!high) return;
        const float swing_v =
            *high - rail_v(from, "related_ground_pin", "primary_ground").value_or(0);
        if (swing_v <= 0)
            units_.at(*from.groups[0])
                .refuse("the power rail of {} is not above its ground", quote(from.name));
        if (std::abs(swing_v - source_.header.nominal_v) > same_voltage_v) pin.swing_v = swing_v;
    }

    void read_pin(const PinSource& from, Pin& pin) {
        read_load(from, pin);
        if (from.role == Role::output) read_swing(from, pin);
        if (!from.text("driver_type").empty() && !part_.inputs.empty() && !from.is_bus_keeper())
            part_.ignore("driver_type");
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
                const std::vector<int> causes = part_.related(child, from);
                for (const int cause : causes.empty() ? std::vector{-1} : causes)
                    read_power(child, cause, from, pin);
            }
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
            return part_.ignore(type.empty() ? "a delay to an input" : type);
        if (group.text("related_pin").empty() && group.text("related_bus_pins").empty())
            part_.ignore("timing without related_pin");
        const std::string_view sense = group.text("timing_sense");
        for (const int cause : part_.related(group, from)) {
            Arc arc{.from = cause,
                    .type = arc_type->second,
                    .sense = sense == "positive_unate"   ? Sense::positive
                             : sense == "negative_unate" ? Sense::negative
                             : sense.empty()             ? sense_of(pin.function, cause)
                                                         : Sense::either,
                    .when = part_.condition(group, from.position),
                    .delay_ps = tables(group, "cell_fall", "cell_rise", derating_.delay),
                    .slew_ps = tables(group, "fall_transition", "rise_transition", derating_.slew)};
            if (!arc.delay_ps[fall].empty() || !arc.delay_ps[rise].empty())
                pin.arcs.push_back(std::move(arc));
        }
    }

    /// Reads a timing check, and returns false for a type that flmagen does not check. A check
    /// applies in every state, whatever its `when` says.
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
            const std::vector<int> clocks = part_.related(group, from);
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
            Table energy_fj = units_.table(group, group.find(name) ? name : "power",
                                           units_.fj() * derating_.energy, source_.ignored);
            for (const float value : energy_fj.values)
                if (std::abs(value) >= most_transition_fj)
                    units_.at(group).refuse("the pin {} spends {:g} fJ on one transition, past the "
                                            "limit of 1 nJ; check the library's units",
                                            quote(from.name), value);
            return energy_fj;
        };
        pin.powers.push_back({cause,
                              rail_of(group),
                              part_.condition(group, from.position),
                              {table("fall_power"), table("rise_power")}});
        for (const std::size_t twin : source_.list.named(group.text("equal_or_opposite_output")))
            paid_for_.insert(twin);
    }

    /// Gives zero energy to an output that has no power tables because its energy is counted
    /// elsewhere: in the tables of its `equal_or_opposite_output` twin, or of a macro's inputs.
    void share_output_energy() {
        const Table nothing{.values = {0}};
        for (std::size_t o = 0; o < part_.outputs.size(); ++o)
            if (cell_.outputs[o].powers.empty() &&
                (source_.macro || paid_for_.contains(part_.outputs[o])))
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
                cell_.leakages.push_back({rail_of(child), part_.condition(child, no_pin),
                                          units_.number(child, "value", pw)});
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

    PartDraft& part_;
    CellSource& source_;
    Cell& cell_;
    const Statement& library_;
    const Quantities& units_;
    const Derating& derating_;
    std::set<std::size_t> paid_for_; ///< The outputs whose energy is in a twin's tables.
};

} // namespace

Cell read_part(CellSource& source, const PartPlan& plan) {
    PartDraft part(source, plan);
    read_logic(part);
    FigureReader(part).read();
    return std::move(part.cell);
}

} // namespace flmagen::liberty
