#include "flows/constraints/sdc_reader.hpp"

#include "base/text.hpp"
#include "flows/constraints/sdc_figures.hpp"
#include "flows/constraints/sdc_objects.hpp"
#include "netlist/verilog/names.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

using Kind = TimingPoint::Kind;
using Use = SdcObjects::Use;

/// Maps register pin names, both the library's and common ones such as CK, to the names C, D and Q
/// of Yosys's generic registers.
std::map<std::string, std::string> register_pin_synonyms(const liberty::Catalog& catalog) {
    std::map<std::string, std::string> names = {
        {"CK", "C"}, {"CLK", "C"}, {"CP", "C"}, {"QN", "Q"}};
    const liberty::StorageCell& flip_flop = catalog.flip_flop;
    names[flip_flop.cell->inputs[flip_flop.clock].name] = "C";
    names[flip_flop.cell->inputs[flip_flop.data].name] = "D";
    names[flip_flop.cell->outputs[flip_flop.output].name] = "Q";
    for (const char* generic : {"C", "D", "Q"}) names.erase(generic);
    return names;
}

const NamedCommand::Argument* find_flag(const NamedCommand& command, std::string_view flag) {
    const auto found = std::find_if(command.arguments.rbegin(), command.arguments.rend(),
                                    [&](const auto& argument) { return argument.flag == flag; });
    return found == command.arguments.rend() ? nullptr : &*found;
}

Use use_of(const std::string& command, const std::string& flag) {
    if (flag.ends_with("through")) return Use::through;
    if (flag.ends_with("from") || flag.ends_with("to")) return Use::end;
    return flag == "-source" || command.starts_with("create_") ? Use::source : Use::plain;
}

class SdcReader {
public:
    SdcReader(const Netlist& design, const liberty::Catalog& catalog, bool is_mapped_anew)
        : design_(design), library_(*catalog.library), anew_(is_mapped_anew),
          objects_(design, library_, is_mapped_anew) {}

    SdcFile read(EvaluatedSdc evaluated) {
        file_.warnings = std::move(evaluated.warnings);
        file_.files = std::move(evaluated.files);
        add_clocks(evaluated);
        for (const NamedCommand& command : evaluated.commands) {
            const std::string& name = command.name;
            if (name.starts_with("create_") || name.starts_with("delete_")) continue;
            if (name == "set_load")
                add_loads(command);
            else if (name == "set_propagated_clock" && anew_)
                warn(command, "has no effect on RTL, which has no clock tree yet");
            else if (name.ends_with("_case_analysis") || name.starts_with("set_logic_"))
                hold(command);
            else if (std::optional<SdcCommand> resolved = resolve(command))
                given_.commands.push_back(std::move(*resolved));
        }
        take_figures(given_, design_, library_);
        return std::move(file_);
    }

private:
    void warn(const NamedCommand& command, const std::string& text) {
        if (warned_.insert(command.name + text).second)
            file_.warnings.push_back(
                fmt::format("{}:{}: {} {}", command.at.file, command.at.line, command.name, text));
    }

    void warn_of_lost(const NamedCommand& command) {
        warn(command, anew_ ? "has no effect where it names no port, clock, register or library "
                              "cell, since synthesis keeps nothing else"
                            : "has no effect where it names only a submodule, a constant or a "
                              "deleted clock");
    }

    [[nodiscard]] SdcObjects::Points points_of(const std::vector<NamedObject>& objects,
                                               Use use) const {
        SdcObjects::Points points;
        for (const NamedObject& object : objects)
            std::ranges::copy(objects_.find(object, use), std::back_inserter(points));
        return points;
    }

    /// Sanitizes an argument's text. Group and pin names come from the user, and are written into a
    /// Tcl script.
    static std::string plain_text(const NamedCommand::Argument& argument) {
        const bool is_plain = std::ranges::all_of(argument.text, [](char c) {
            return is_word_character(c) || c == ' ' || c == '.' || c == '-' || c == '+';
        });
        return is_plain && argument.flag != "-name"
                   ? argument.text
                   : plain_name(replace_all(argument.text, "]", ""));
    }

    /// Looks up the command's objects. Returns nothing if the netlist has none of an argument's
    /// objects.
    std::optional<SdcCommand> resolve(const NamedCommand& command) {
        SdcCommand resolved{command.name};
        for (const NamedCommand::Argument& argument : command.arguments) {
            resolved.arguments.push_back(
                {argument.flag, plain_text(argument),
                 points_of(argument.objects, use_of(command.name, argument.flag))});
            if (argument.objects.empty() || !resolved.arguments.back().objects.empty()) continue;
            warn_of_lost(command);
            return std::nullopt;
        }
        return resolved;
    }

    /// Handles set_load. A load on a net is taken as wire capacitance, and so is -wire_load on a
    /// port.
    void add_loads(NamedCommand command) {
        const double load_ff =
            library_.load_unit_ff *
            to_real(std::ranges::find(command.arguments, "", &NamedCommand::Argument::flag)->text)
                .value_or(0);
        const bool for_hold = find_flag(command, "-min") != nullptr;
        std::vector<NamedObject>& objects =
            std::ranges::find_if(command.arguments, [](const auto& it) {
                return !it.objects.empty();
            })->objects;
        std::erase_if(objects, [&](const NamedObject& object) {
            const SdcObjects::Points points = objects_.find(object, Use::plain);
            const bool is_pin_load = !points.empty() && points[0].kind == Kind::output &&
                                     find_flag(command, "-wire_load") == nullptr;
            if (object.type == "port" && (anew_ || is_pin_load)) return false;
            const std::optional<NetId> net = objects_.net_of(object);
            if (anew_) warn_of_lost(command);
            if (anew_ || !net || for_hold) return true;
            given_.wires.net_ff.resize(design_.nets());
            given_.wires.net_ff[*net] =
                static_cast<float>(std::max(0.0, load_ff - (find_flag(command, "-subtract_pin_load")
                                                                ? objects_.pin_load_ff(*net)
                                                                : 0)));
            return true;
        });
        if (objects.empty()) return;
        if (std::optional<SdcCommand> resolved = resolve(command))
            given_.commands.push_back(std::move(*resolved));
    }

    void hold(const NamedCommand& command) {
        const std::string level = command.name.starts_with("set_logic_")
                                      ? command.name.substr(command.name.rfind('_') + 1)
                                      : command.arguments[0].text;
        const bool is_high = level == "1" || level == "one";
        if (!level.empty() && !is_high && level != "0" && level != "zero")
            return warn(command, "for an edge has no effect");
        SdcObjects::Points points = points_of(command.arguments.back().objects, Use::plain);
        // Ignore the input pins of unmapped registers: the library cell that implements one may
        // invert those inputs, or lack them.
        std::erase_if(points, [](const TimingPoint& point) {
            return point.pin >= TimingPoint::clock_pin && point.pin != TimingPoint::output_pin;
        });
        if (points.empty()) warn_of_lost(command);
        for (const TimingPoint& point : points) {
            std::erase_if(given_.held, [&](const HeldPoint& held) { return held.point == point; });
            if (!level.empty()) given_.held.push_back({point, is_high});
        }
    }

    /// Takes a create_clock's waveform from its arguments, which have more digits than OpenSTA
    /// keeps.
    void set_waveform(Clock& clock, const NamedCommand& definition) const {
        if (definition.name == "create_clock") {
            const auto times_ps = [&](const char* flag) {
                std::vector<double> times;
                if (const auto* argument = find_flag(definition, flag))
                    for (const std::string& word : split(argument->text, " "))
                        times.push_back(library_.time_unit_ps * to_real(word).value_or(0));
                return times;
            };
            clock.period = times_ps("-period").at(0);
            const std::vector<double> edges = times_ps("-waveform");
            if (edges.size() > 2) definition.at.refuse("-waveform needs one rise and one fall");
            clock.rise = edges.size() == 2 ? edges[0] : 0;
            clock.fall = edges.size() == 2 ? edges[1] : clock.period / 2;
        }
        if (!(clock.period > 0 && clock.rise >= 0 && clock.rise < clock.fall &&
              clock.fall < clock.rise + clock.period))
            definition.at.refuse(
                "{}",
                definition.name == "create_clock"
                    ? "create_clock needs a period above 0, and a rise and then a fall within it"
                    : "no clock reaches the -source of create_generated_clock");
    }

    void add_clock(const NamedClock& named, const NamedCommand& definition) {
        Clock& clock = given_.clocks.emplace_back(
            Clock{named.name, {}, Clock::Pace::sdc, named.period_ps, named.rise_ps, named.fall_ps});
        set_waveform(clock, definition);
        const bool is_generated = definition.name != "create_clock";
        for (const NamedObject& pin : named.pins) {
            const SdcObjects::Points points = objects_.find(pin, Use::source);
            clock.pins.insert(clock.pins.end(), points.begin(), points.end());
            const std::optional<NetId> net = objects_.net_of(pin);
            const std::optional<std::uint32_t> place =
                net ? objects_.input_behind(*net) : std::nullopt;
            if (place && (!is_generated || *place >= all_bits(design_.inputs).size()))
                clock.inputs.push_back(*place);
        }
        if (clock.pins.empty() && clock.inputs.empty() && !named.pins.empty())
            warn(definition, "is on a net that synthesis may remove, so the clock is virtual");
        if (!is_generated || clock.pins.empty()) return;
        NamedCommand flags = definition;
        std::erase_if(flags.arguments, [](const NamedCommand::Argument& argument) {
            return argument.flag.empty() || argument.flag == "-name";
        });
        // If its source is not in the netlist, a generated clock becomes an ordinary one. It keeps
        // its period, and loses only its latency.
        if (std::ranges::all_of(flags.arguments, [&](const NamedCommand::Argument& argument) {
                return argument.objects.empty() ||
                       !points_of(argument.objects, Use::source).empty();
            }))
            clock.derivation = resolve(flags).value_or(SdcCommand()).arguments;
    }

    /// Adds the clocks in the order in which each was last defined.
    void add_clocks(const EvaluatedSdc& evaluated) {
        std::map<std::string, const NamedCommand*> definitions;
        for (const NamedCommand& command : evaluated.commands)
            if (const auto* name = find_flag(command, "-name");
                name && command.name.starts_with("create_"))
                definitions[name->text] = &command;
        std::vector<NamedClock> clocks = evaluated.clocks;
        std::erase_if(clocks,
                      [&](const NamedClock& clock) { return !definitions.contains(clock.name); });
        std::ranges::sort(clocks, {},
                          [&](const NamedClock& clock) { return definitions.at(clock.name); });
        for (std::uint32_t index = 0; const NamedClock& clock : clocks)
            objects_.add_clock(clock.name, index++);
        for (const NamedClock& clock : clocks) add_clock(clock, *definitions.at(clock.name));
    }

    const Netlist& design_;
    const liberty::Library& library_;
    bool anew_;
    SdcObjects objects_;
    SdcFile file_;
    Constraints& given_ = file_.constraints;
    std::set<std::string> warned_;
};

} // namespace

SdcFile read_sdc(const SdcRequest& request, const Netlist& design, const liberty::Catalog& catalog,
                 bool is_mapped_anew) {
    return SdcReader(design, catalog, is_mapped_anew)
        .read(evaluate_sdc(request, design,
                           is_mapped_anew ? register_pin_synonyms(catalog)
                                          : std::map<std::string, std::string>()));
}

} // namespace flmagen
