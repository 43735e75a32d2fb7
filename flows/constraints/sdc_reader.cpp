#include "flows/constraints/sdc_reader.hpp"

#include "base/text.hpp"
#include "flows/constraints/sdc_call.hpp"
#include "flows/constraints/sdc_queries.hpp"
#include "liberty/catalog.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace flmagen {
namespace {

constexpr std::size_t max_sdc_bytes = std::size_t{1} << 28;
constexpr int most_cycles = 1'000'000;

/// Collections are lists here, so the commands for them are plain Tcl.
constexpr const char* prelude = R"(
proc puts args {}
proc current_design args {}
proc sizeof_collection objects { llength $objects }
proc add_to_collection {objects more args} { concat $objects $more }
proc foreach_in_collection {name objects body} { uplevel 1 [list foreach $name $objects $body] }
)";

class SdcReader {
public:
    SdcReader(const Netlist& design, bool is_mapped_anew)
        : design_(design), wiring_(design), anew_(is_mapped_anew), names_(design, given_.clocks),
          ps_(design.library->time_unit_ps), ff_(design.library->load_unit_ff) {}

    SdcFile read(const TextStream& stream) {
        commands_ = names_.commands();
        const std::string sides = " -rise -fall -min -max";
        const std::string delay =
            "-clock= -clock_fall -add_delay -source_latency_included -network_latency_included" +
            sides;
        const std::string paths =
            "-from= -through= -to= -rise_from= -fall_from= -rise_through= -fall_through= -rise_to= "
            "-fall_to= -rise -fall -setup -hold -start -end -reset_path";
        add("create_clock", "-name= -period= -waveform= -add", 0, 1, &SdcReader::create_clock);
        add("create_generated_clock",
            "-name= -source= -master_clock= -divide_by= -multiply_by= -duty_cycle= -edges= -invert "
            "-combinational -add",
            1, 1, &SdcReader::create_generated_clock);
        add("set_clock_transition", sides, 2, 2, &SdcReader::set_clock_transition);
        add("set_clock_uncertainty",
            "-setup -hold -from= -to= -rise_from= -fall_from= -rise_to= -fall_to=" + sides, 1, 2,
            &SdcReader::set_clock_uncertainty);
        add("set_clock_groups",
            "-name= -group= -asynchronous -logically_exclusive -physically_exclusive", 0, 0,
            &SdcReader::set_clock_groups);
        add("set_input_delay", delay, 2, 2, &SdcReader::set_delay<Kind::input>);
        add("set_output_delay", delay, 2, 2, &SdcReader::set_delay<Kind::output>);
        add("set_input_transition", "-clock= -clock_fall" + sides, 2, 2,
            &SdcReader::set_input_transition);
        add("set_driving_cell",
            "-lib_cell= -library= -pin= -from_pin= -input_transition_rise= -input_transition_fall= "
            "-no_design_rule -dont_scale" +
                sides,
            1, 1, &SdcReader::set_driving_cell);
        add("set_load", "-pin_load -wire_load" + sides, 2, 2, &SdcReader::set_load);
        add("set_false_path", paths, 0, 0, &SdcReader::set_exception);
        add("set_multicycle_path", paths, 1, 1, &SdcReader::set_exception);
        add("set_units", "-time= -capacitance= -resistance= -voltage= -current= -power=", 0, 0,
            &SdcReader::set_units);
        commands_["unknown"] = [this](const TclWords& words) {
            return unknown(words.size() > 1 ? words[1] : "");
        };
        run_tcl(stream.name, prelude, read_all(stream, max_sdc_bytes), commands_);

        SdcFile file{given_};
        if (!names_.unmatched.empty())
            file.warnings.push_back(fmt::format(
                "{}: the design has nothing that {} names{}", stream.name,
                quote(*names_.unmatched.begin()),
                names_.unmatched.size() > 1
                    ? fmt::format(", and so for {} more names", names_.unmatched.size() - 1)
                    : ""));
        for (const std::string& what : idle_)
            file.warnings.push_back(fmt::format("{}: {} has no effect", stream.name, what));
        return file;
    }

private:
    using Kind = TimingPoint::Kind;
    using Type = SdcObjects::Type;
    using Points = std::vector<TimingPoint>;

    void add(const std::string& name, const std::string& flags, std::size_t least, std::size_t most,
             void (SdcReader::*obey)(const SdcCall&)) {
        commands_[name] = [=, this](const TclWords& words) {
            const SdcCall call(words, flags, least, most);
            // Every multicycle path has a twin for hold times, which deserves no warning.
            const bool hold_twin =
                call.has("-hold") && obey == &SdcReader::set_exception && !call.values.empty();
            if (!call.only_for_hold())
                (this->*obey)(call);
            else if (!hold_twin)
                idle_.insert(name + " for hold times alone");
            return std::string();
        };
    }

    std::string unknown(const std::string& name) {
        // Tcl takes the index in an unbraced a[3] or a[*] for a command.
        if (name == "*" || to_integer(name)) return "[" + name + "]";
        constexpr std::array withheld = {"source", "exec", "open", "file", "glob",
                                         "socket", "cd",   "pwd",  "load", "exit"};
        if (std::ranges::find(withheld, name) != withheld.end())
            throw InputError(
                "an SDC file cannot use {}, since it gets no other file and no program",
                quote(name));
        idle_.insert(quote(name));
        return "";
    }

    /// The input that a point repeats, if it is behind nothing but buffers.
    [[nodiscard]] std::optional<TimingPoint> input_behind(const TimingPoint& point) const {
        NetId net = names_.objects.net_of(point).value_or(0);
        for (auto driver = wiring_.driver[net];
             driver && liberty::is_buffer(*design_.instances[driver->instance].cell);
             driver = wiring_.driver[net])
            net = design_.instances[driver->instance].inputs[0];
        const std::vector<NetId> bits = all_bits(design_.inputs);
        const auto place = static_cast<std::uint32_t>(std::ranges::find(bits, net) - bits.begin());
        return place < bits.size() ? std::optional(TimingPoint{Kind::input, place}) : std::nullopt;
    }

    /// Where a clock that is made within the design starts; nowhere if synthesis may remove that.
    [[nodiscard]] std::optional<TimingPoint> inner_source(const TimingPoint& point) const {
        const NetId net = names_.objects.net_of(point).value_or(0);
        const std::optional<PinRef>& driver = wiring_.driver[net];
        if (driver && design_.instances[driver->instance].cell->stores())
            return TimingPoint{Kind::stored, net};
        if (point.kind == Kind::output) return point;
        return driver && !anew_ ? std::optional(TimingPoint{Kind::net, net}) : std::nullopt;
    }

    void define(const SdcCall& call, Clock clock, bool generated) {
        if (!(clock.period > 0 && clock.rise >= 0 && clock.rise < clock.fall &&
              clock.fall < clock.rise + clock.period))
            throw InputError("{} needs a period above 0, and a rise and then a fall within it",
                             call.name);
        clock.pace = Clock::Pace::sdc;
        if (call.has("-name")) clock.name = call.text("-name");
        const Points points =
            call.values.empty()
                ? Points()
                : names_.resolve(call.values[0], {Type::port, Type::pin, Type::net});
        if (points.empty() && (!call.values.empty() || clock.name.empty()))
            throw InputError(
                "{} is on nothing that the design has{}", call.name,
                names_.unmatched.empty() ? "" : "; it lacks " + quote(*names_.unmatched.begin()));
        if (clock.name.empty()) clock.name = names_.objects.name_of(points[0]);
        if (points.empty()) given_.clocks.push_back(clock);
        for (const TimingPoint& point : points) {
            clock.source = generated ? std::nullopt : input_behind(point);
            if (!clock.source) clock.source = inner_source(point);
            if (!clock.source) idle_.insert(call.name + " on a net that synthesis may remove");
            const auto same = std::ranges::find_if(given_.clocks, [&](const Clock& other) {
                return clock.source && other.source == clock.source;
            });
            if (same == given_.clocks.end() || call.has("-add"))
                given_.clocks.push_back(clock);
            else
                *same = clock;
            if (call.has("-add") &&
                std::ranges::count(given_.clocks, clock.source, &Clock::source) > 1 &&
                clock.source) {
                given_.clocks.back().source.reset();
                idle_.insert("a second clock on one pin");
            }
        }
    }

    void create_clock(const SdcCall& call) {
        const double period_ps = ps_ * call.number(call.text("-period"));
        Clock clock{.period = period_ps, .fall = period_ps / 2};
        if (call.has("-waveform")) {
            const TclWords edges = tcl_elements(call.text("-waveform"));
            if (edges.size() != 2) throw InputError("-waveform needs one rise and one fall");
            clock.rise = ps_ * call.number(edges[0]);
            clock.fall = ps_ * call.number(edges[1]);
        }
        define(call, clock, false);
    }

    /// The clock nearest before the source, through gates and through registers' clock pins.
    Clock master_of(const SdcCall& call) {
        if (call.has("-master_clock"))
            for (const TimingPoint& point : names_.only(Kind::clock, call.text("-master_clock")))
                return given_.clocks[point.index];
        std::vector<NetId> open;
        for (const TimingPoint& point :
             names_.resolve(call.text("-source"), {Type::port, Type::pin, Type::net}))
            open.push_back(names_.objects.net_of(point).value_or(0));
        std::set<NetId> seen;
        for (std::size_t next = 0; next < open.size(); ++next) {
            if (const Clock* clock = given_.clock_on(design_, open[next])) return *clock;
            const std::optional<PinRef>& driver = wiring_.driver[open[next]];
            if (!driver || !seen.insert(open[next]).second) continue;
            const Instance& instance = design_.instances[driver->instance];
            for (std::size_t i = 0; i < instance.inputs.size(); ++i)
                if (!instance.cell->stores() || instance.cell->is_clock_pin(i))
                    open.push_back(instance.inputs[i]);
        }
        throw InputError("no clock reaches the -source of create_generated_clock");
    }

    void create_generated_clock(const SdcCall& call) {
        const Clock master = master_of(call);
        const auto factor = [&](const char* flag) {
            return call.has(flag) ? call.number(call.text(flag)) : 1;
        };
        const double ratio = factor("-divide_by") / factor("-multiply_by");
        Clock clock{.period = master.period * ratio, .rise = master.rise};
        clock.fall =
            clock.rise + (call.has("-duty_cycle") ? clock.period * factor("-duty_cycle") / 100
                          : ratio > 1             ? clock.period / 2
                                                  : ratio * (master.fall - master.rise));
        if (call.has("-edges")) {
            std::vector<double> times;
            for (const std::string& word : tcl_elements(call.text("-edges"))) {
                const auto edge = std::llround(call.number(word)) - 1;
                const auto whole = edge / 2;
                times.push_back(static_cast<double>(whole) * master.period +
                                (edge % 2 == 0 ? master.rise : master.fall));
            }
            if (times.size() != 3) throw InputError("-edges needs three edges");
            clock = {.period = times[2] - times[0], .rise = times[0], .fall = times[1]};
        }
        if (call.has("-invert")) clock.rise = std::exchange(clock.fall, clock.rise + clock.period);
        define(call, clock, true);
    }

    [[nodiscard]] static double at_least_zero(const SdcCall& call, const std::string& word) {
        if (call.number(word) < 0) throw InputError("{} cannot be negative", call.name);
        return call.number(word);
    }

    void set_clock_transition(const SdcCall& call) {
        const double slew_ps = ps_ * at_least_zero(call, call.values[0]);
        if (given_.given_clock_slew_ps.value_or(slew_ps) != slew_ps)
            idle_.insert("any set_clock_transition but the slowest");
        given_.given_clock_slew_ps = std::max(given_.given_clock_slew_ps.value_or(0), slew_ps);
    }

    void set_clock_uncertainty(const SdcCall& call) {
        const Points clocks =
            call.values.size() > 1 ? names_.only(Kind::clock, call.values[1]) : Points();
        if (clocks.empty()) idle_.insert("set_clock_uncertainty other than on a clock");
        for (const TimingPoint& point : clocks)
            given_.clocks[point.index].uncertainty_ps = ps_ * call.number(call.values[0]);
    }

    void set_clock_groups(const SdcCall& call) {
        std::vector<Points> groups;
        for (const std::string& list : call.all("-group"))
            groups.push_back(names_.only(Kind::clock, list));
        if (groups.size() == 1) {
            groups.push_back(names_.objects.find(Type::clock, "*"));
            for (const TimingPoint& point : groups[0]) std::erase(groups[1], point);
        }
        for (const Points& from : groups)
            for (const Points& to : groups)
                if (&from != &to && !from.empty() && !to.empty())
                    given_.exceptions.push_back({.from = from, .to = to});
    }

    std::vector<PortTiming*> ports(Kind kind, const SdcCall& call) {
        std::vector<PortTiming*> found;
        for (const TimingPoint& point : names_.only(kind, call.values.back()))
            found.push_back(
                &(kind == Kind::input ? given_.input_timing : given_.output_timing)[point.index]);
        if (found.empty())
            idle_.insert(call.name + (kind == Kind::input ? " on no input" : " on no output"));
        return found;
    }

    template <Kind kind>
    void set_delay(const SdcCall& call) {
        const Points clocks =
            call.has("-clock") ? names_.only(Kind::clock, call.text("-clock")) : Points();
        if (call.has("-clock") && clocks.empty())
            throw InputError("{} names a clock that has not been created", call.name);
        const double delay_ps = ps_ * call.number(call.values[0]);
        for (PortTiming* port : ports(kind, call)) {
            for (const int edge : call.edges())
                port->delay_ps[edge] =
                    call.has("-add_delay")
                        ? std::max(delay_ps, port->delay_ps[edge].value_or(delay_ps))
                        : delay_ps;
            if (!clocks.empty()) port->clock = clocks[0].index;
            port->from_falling_edge = call.has("-clock_fall");
        }
    }

    void set_input_transition(const SdcCall& call) {
        for (PortTiming* port : ports(Kind::input, call)) {
            if (std::exchange(port->driver, nullptr) != nullptr) port->slew_ps = {};
            for (const int edge : call.edges())
                port->slew_ps[edge] = ps_ * at_least_zero(call, call.values[0]);
        }
    }

    void set_driving_cell(const SdcCall& call) {
        const liberty::Cell* cell = design_.library->find(call.text("-lib_cell"));
        if (cell == nullptr || cell->outputs.empty() || cell->outputs[0].arcs.empty())
            throw InputError("the library has no cell {} that can drive an input",
                             quote(call.text("-lib_cell")));
        const auto pin = [&](const char* flag,
                             const std::vector<liberty::Pin>& pins) -> std::optional<int> {
            if (!call.has(flag)) return std::nullopt;
            const auto found = std::ranges::find(pins, call.text(flag), &liberty::Pin::name);
            if (found == pins.end())
                throw InputError("the cell {} has no {} {}", quote(cell->name), flag,
                                 quote(call.text(flag)));
            return static_cast<int>(found - pins.begin());
        };
        const auto slew = [&](const char* flag) {
            return call.has(flag) ? ps_ * at_least_zero(call, call.text(flag)) : 0;
        };
        for (PortTiming* port : ports(Kind::input, call)) {
            port->driver = cell;
            port->driver_output = pin("-pin", cell->outputs).value_or(0);
            port->driver_input = pin("-from_pin", cell->inputs);
            port->slew_ps = {slew("-input_transition_fall"), slew("-input_transition_rise")};
        }
    }

    void set_load(const SdcCall& call) {
        const double load_ff = ff_ * at_least_zero(call, call.values[0]);
        for (const TimingPoint& point : names_.resolve(call.values[1], {Type::port, Type::net})) {
            if (point.kind == Kind::output && !call.has("-wire_load")) {
                for (const int edge : call.edges())
                    given_.output_timing[point.index].load_ff[edge] = load_ff;
            } else if (const auto net = names_.objects.net_of(point); net && !anew_) {
                given_.wires.net_ff.resize(design_.nets());
                given_.wires.net_ff[*net] = static_cast<float>(load_ff);
            } else {
                idle_.insert("set_load on a net that synthesis may remove");
            }
        }
    }

    /// An end of a path: a clock, a port, a register, or in a netlist that stays a register's pin.
    std::optional<TimingPoint> as_end(const TimingPoint& point) const {
        if (point.kind == Kind::clock || point.kind == Kind::input || point.kind == Kind::output)
            return point;
        const std::optional<PinRef> cell =
            point.kind == Kind::net ? wiring_.driver[point.index] : PinRef{point.index, 0};
        if (!cell || !design_.instances[cell->instance].cell->stores()) return std::nullopt;
        const Instance& instance = design_.instances[cell->instance];
        if (!anew_ && point.kind == Kind::pin && point.pin < instance.inputs.size()) return point;
        if (instance.outputs.empty())
            return anew_ ? std::nullopt : std::optional(TimingPoint{Kind::cell, cell->instance});
        return TimingPoint{Kind::stored, instance.outputs[0]};
    }

    void set_exception(const SdcCall& call) {
        for (const char* flag : {"-rise", "-fall", "-rise_from", "-fall_from", "-rise_through",
                                 "-fall_through", "-rise_to", "-fall_to"})
            if (call.has(flag)) return void(idle_.insert(call.name + " for one edge"));
        PathException exception{.of_launching_clock = call.has("-start")};
        if (!call.values.empty()) {
            const double cycles = call.number(call.values[0]);
            if (cycles < 1 || cycles > most_cycles || cycles != std::floor(cycles))
                throw InputError("{} needs from 1 to {} whole cycles", call.name, most_cycles);
            exception.cycles = static_cast<int>(cycles);
        }
        bool found = call.has("-from") || call.has("-through") || call.has("-to");
        for (const auto& [flag, ends] :
             {std::pair("-from", &exception.from), std::pair("-to", &exception.to)}) {
            for (const TimingPoint& point : names_.resolve_any(join(call.all(flag), " ")))
                if (const auto end = as_end(point)) ends->push_back(*end);
            found = found && (!call.has(flag) || !ends->empty());
        }
        for (const std::string& list : call.all("-through")) {
            Points& points = exception.through.emplace_back(
                names_.resolve(list, {Type::port, Type::pin, Type::net, Type::cell}));
            std::erase_if(points, [&](const TimingPoint& point) {
                return point.kind == Kind::clock ||
                       (anew_ && point.kind != Kind::input && point.kind != Kind::output);
            });
            found = found && !points.empty();
        }
        if (!found)
            return void(idle_.insert(call.name + (anew_ ? " that names no port, clock or register"
                                                        : " that names no path")));
        // This form alone is known to the sizing as well.
        if (exception.cycles > 1 && !exception.of_launching_clock && exception.through.empty() &&
            exception.to.empty() && anew_ &&
            std::ranges::all_of(exception.from, [](const TimingPoint& point) {
                return point.kind == Kind::stored;
            }))
            for (const TimingPoint& point : exception.from)
                given_.multi_cycle[point.index] = exception.cycles;
        else
            given_.exceptions.push_back(exception);
    }

    void set_units(const SdcCall& call) {
        // How many times a unit such as 10ps holds one of this prefix.
        const auto scale = [&](const char* flag, char base, std::size_t prefix) {
            constexpr std::string_view prefixes = "fpnum";
            const std::string text = lower_case(call.text(flag));
            const std::size_t digits = text.size() - std::min<std::size_t>(text.size(), 2);
            if (!text.ends_with(base) || prefixes.find(text[digits]) == std::string::npos)
                throw InputError("set_units {} {} is no such unit", flag, quote(text));
            return (digits == 0 ? 1 : at_least_zero(call, text.substr(0, digits))) *
                   std::pow(1000.0, static_cast<double>(prefixes.find(text[digits])) -
                                        static_cast<double>(prefix));
        };
        if (call.has("-time")) ps_ = scale("-time", 's', 1);
        if (call.has("-capacitance")) ff_ = scale("-capacitance", 'f', 0);
    }

    const Netlist& design_;
    Connectivity wiring_;
    bool anew_;
    Constraints given_;
    SdcQueries names_;
    double ps_; ///< The file's units.
    double ff_;
    std::map<std::string, TclCommand> commands_;

    std::set<std::string> idle_; ///< What had no effect.
};

} // namespace

SdcFile read_sdc(const TextStream& stream, const Netlist& design, bool is_mapped_anew) {
    return SdcReader(design, is_mapped_anew).read(stream);
}

} // namespace flmagen
