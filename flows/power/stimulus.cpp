#include "flows/power/stimulus.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/measure/breakdown.hpp"
#include "flows/measure/vectors.hpp"
#include "flows/power/clocking.hpp"
#include "gen/units/operands.hpp"
#include "netlist/sim/timed.hpp"

#include <set>

namespace flmagen {
namespace {

constexpr std::size_t reset_cycles = 4;
constexpr std::size_t cycles_per_sample = 128;
/// How long a design with state of its own gets to settle into its random inputs.
constexpr std::size_t settling_cycles = 32;

/// What stands before and after "rst" or "reset" in a name, if either is there as a word.
std::optional<std::pair<std::string, std::string>> reset_affixes(const std::string& name) {
    for (const std::string word : {"reset", "rst"})
        if (const std::size_t at = name.find(word); at != std::string::npos &&
                                                    !name.substr(0, at).ends_with("fi") &&
                                                    !name.substr(0, at).ends_with("bu"))
            return std::pair(name.substr(0, at), name.substr(at + word.size()));
    return std::nullopt;
}

/// As in rst_n, rstb, nreset, i_rst_n_sync, reset_l and clear_n.
bool is_active_low(const std::string& port) {
    const std::string name = lower_case(port);
    const std::size_t last_word = name.rfind('_') + 1;
    if (!reset_affixes(name) && name.size() > last_word + 1 &&
        name.find_last_of("nbl") + 1 == name.size())
        throw InputError("the name {} does not tell the reset's level; add =0 or =1 to --reset",
                         quote(port));
    const auto [before, after] =
        reset_affixes(name).value_or(std::pair("", name.substr(last_word)));
    std::vector<std::string> words = split(after, "_");
    for (const std::string& word : split(before, "_"))
        words.push_back(word == "n" || word == "not" ? "n" : "");
    return std::ranges::any_of(words, [](const std::string& word) {
        return word == "n" || word == "b" || word == "l" || word == "ni" || word == "bar";
    });
}

/// For each flip-flop's output, whether it never changed.
std::vector<bool> still_flip_flops(const Netlist& netlist, const Activity& activity) {
    std::vector<bool> still;
    for (const Instance& instance : netlist.instances)
        if (instance.cell->kind == liberty::Cell::Kind::flip_flop && !instance.outputs.empty())
            still.push_back(activity.toggles[instance.outputs[0]] == 0);
    return still;
}

/// A timer may wake more of the design long after the figure looks settled. So while some
/// flip-flop has yet to change, the run is to last many times as long, if that is cheap.
std::size_t samples_for_slow_state(const Netlist& netlist, const Measurement& measurement) {
    constexpr std::size_t most_cell_cycles = 100'000'000;
    const std::size_t most = std::min(most_samples, most_cell_cycles / cycles_per_sample /
                                                        (netlist.instances.size() + 1));
    return std::ranges::count(still_flip_flops(netlist, measurement.timed), true) > 0
               ? std::min(most, 8 * measurement.samples.size())
               : 0;
}

void warn_of_still_state(const Netlist& netlist, const Measurement& measurement, bool may_wake,
                         Report& report) {
    const std::vector<bool> still = still_flip_flops(netlist, measurement.timed);
    const std::ptrdiff_t count = std::ranges::count(still, true);
    if (count > 0 && count == std::ssize(still))
        report.warnings.emplace_back(
            "no flip-flop ever changed; check the inputs, and the level of --reset PORT=LEVEL");
    else if (count > 0 && may_wake)
        report.warnings.push_back(fmt::format(
            "{} of the {} flip-flops never changed in {} cycles, so part of the design may be "
            "idle; if it should not be, raise --ops, or give --range, --vectors or --vcd",
            count, still.size(), measurement.operations));
}

/// An enable that changes while the clock is active makes clock pulses out of glitches.
[[noreturn]] void refuse_race(const CellTables& tables) {
    for (const Instance& instance : tables.netlist.instances)
        if (!instance.cell->stores() && instance.inputs.size() > 1 && !instance.outputs.empty() &&
            tables.wiring.carries_clock[instance.outputs[0]])
            Location{tables.netlist.file, instance.line}.refuse(
                "the gate {} joins the clock with a second clock, or with an enable that is not "
                "latched, so the outputs "
                "depend on gate delays; hold that input with --range PORT=VALUE",
                quote(instance.name));
    throw RunError("the outputs with gate delays differ from those without, so the design has a "
                   "race, or a path that needs more time than it gets");
}

/// The values of each input, cycle by cycle.
class Stimulus {
public:
    Stimulus(const PowerJob& job, const Netlist& netlist, const HeaderHints& hints, Report& report)
        : random_(job.measurement.seed) {
        for (const NetPort& port : netlist.inputs) {
            ports_.push_back({port.name, static_cast<int>(port.bits.size())});
            ranges_.emplace_back(0, flma::power_of_two(ports_.back().width));
        }
        const bool given = !job.measurement.vectors.empty();
        description = given ? "vectors from " + quote(job.measurement.vectors)
                            : fmt::format("random inputs, seed {}", job.measurement.seed);
        for (const std::string& range : job.ranges.empty() && !given ? hints.ranges : job.ranges)
            restrict_port(range);
        for (const std::string& reset : split(job["reset"], ",")) hold_reset(reset);
        if (given) read_file(job.measurement.vectors, netlist, report);
        for (const PortSpec& port : ports_)
            if (const std::string name = lower_case(port.name);
                !given && !port.optional && port.width == 1 && reset_affixes(name))
                report.warnings.push_back(
                    fmt::format("{} gets random values; if it is a reset, list it in --reset",
                                quote(port.name)));
    }

    std::string description;
    [[nodiscard]] std::size_t given_rows() const { return file_.rows.size(); }
    [[nodiscard]] bool has_reset() const { return !resets_.empty(); }

    /// `first` counts the file's rows, which repeat in both directions.
    Rows rows(std::ptrdiff_t first, std::size_t count, bool resetting = false) {
        Rows result(total_width(ports_), count);
        const std::ptrdiff_t length = std::ssize(file_.rows);
        for (std::size_t row = 0; row < count; ++row, first += resetting ? 0 : 1) {
            Values values =
                length > 0 ? file_.rows[(first % length + length) % length] : Values(ports_.size());
            for (std::size_t port = 0; port < ports_.size(); ++port)
                if (length == 0 || !file_.given[port])
                    values[port] = flma::low_bits<Integer>(
                        ranges_[port].first +
                            random_below(random_, ranges_[port].second - ranges_[port].first),
                        ports_[port].width);
            for (const std::size_t port : resets_)
                if (resetting) values[port] = 1 - ranges_[port].first;
            put_values(result[row], ports_, values);
        }
        return result;
    }

private:
    std::size_t port_named(const std::string& name, const char* flag) {
        std::vector<std::string> names;
        for (const PortSpec& port : ports_) names.push_back(port.name);
        const std::size_t index = std::ranges::find(names, name) - names.begin();
        if (index == names.size())
            throw InputError("--{} {} is not a data input of the design{}", flag, quote(name),
                             spelling_hint(name, names));
        ports_[index].optional = true;
        return index;
    }

    void restrict_port(const std::string& range) {
        const std::size_t equals = range.rfind('=');
        if (equals == std::string::npos)
            throw InputError("--range {} must be PORT=VALUE or PORT=LOW..HIGH", quote(range));
        const std::size_t port = port_named(range.substr(0, equals), "range");
        const std::string ends = range.substr(equals + 1);
        const std::size_t dots = ends.find("..");
        const auto end = [&](const std::string& text) -> Integer {
            const Integer bits = ports_[port].parse(text);
            return text.starts_with('-') && bits != 0
                       ? Integer(bits - flma::power_of_two(ports_[port].width))
                       : bits;
        };
        ranges_[port] = {end(ends.substr(0, dots)),
                         end(dots == std::string::npos ? ends : ends.substr(dots + 2)) + 1};
        if (ranges_[port].first >= ranges_[port].second)
            throw InputError("--range {} is empty; put the lower end first", quote(range));
        description += ", " + range;
    }

    void hold_reset(const std::string& flag) {
        const bool level_given = flag.ends_with("=0") || flag.ends_with("=1");
        const std::string name = flag.substr(0, flag.size() - (level_given ? 2 : 0));
        const std::size_t port = port_named(name, "reset");
        const bool active_low = level_given ? flag.back() == '0' : is_active_low(name);
        if (ports_[port].width != 1)
            throw InputError("--reset {} must be a one-bit input", quote(name));
        resets_.insert(port);
        ranges_[port] = {int{active_low}, int{active_low} + 1};
        description += fmt::format(", reset by {}={:d}", name, !active_low);
    }

    void read_file(const std::string& path, const Netlist& netlist, Report& report) {
        std::vector<std::string> ignored;
        for (const NetPort& port : netlist.outputs) ignored.push_back(port.name);

        file_ = read_vectors(open_text(path), ports_, ignored);
        report.warnings.insert(report.warnings.end(), file_.warnings.begin(), file_.warnings.end());
        for (std::size_t port = 0; port < ports_.size(); ++port)
            if (ports_[port].optional && file_.given[port] && !resets_.contains(port))
                throw InputError("{} is in both --range and --vectors; leave one out",
                                 quote(ports_[port].name));
    }

    Random random_;
    std::vector<PortSpec> ports_;
    std::vector<std::pair<Integer, Integer>> ranges_; ///< The least value, and one past the most.
    std::set<std::size_t> resets_;
    VectorFile file_;
};

} // namespace

Measurement measure_cycles(const PowerJob& job, const EnergyModel& model, const HeaderHints& hints,
                           const StartLevels& levels, int jobs, Report& report) {
    const Netlist& netlist = model.tables.netlist;
    Stimulus stimulus(job, netlist, hints, report);
    // One run must follow the design's state, so the second core takes the run without delays.
    std::array simulators = {TimedSimulator(model.tables, Delays::library, levels),
                             TimedSimulator(model.tables, Delays::zero, levels)};
    std::array<Activity, 2> activities;
    const auto run = [&](const Rows& inputs) {
        std::array<Rows, 2> outputs;
        parallel_for(2, jobs, [&](std::size_t i, int) {
            outputs[i] = Rows(all_bits(netlist.outputs).size(), 0);
            simulators[i].run_cycles(inputs, 0, inputs.size(), model.period, outputs[i]);
            activities[i] = simulators[i].take_activity();
        });
        return outputs[0] == outputs[1];
    };
    const std::optional<std::size_t> depth = pipeline_depth(netlist, model.tables.groups);
    // A pipeline warms up on the file's last rows; a design with state starts from the first.
    const std::size_t warm_up = depth                       ? *depth + 1
                                : stimulus.given_rows() > 0 ? 0
                                                            : settling_cycles;
    const std::ptrdiff_t start = -static_cast<std::ptrdiff_t>(warm_up);
    if (stimulus.has_reset()) run(stimulus.rows(start, reset_cycles, true));
    run(stimulus.rows(start, warm_up));

    const std::optional<std::uint64_t> total =
        stimulus.given_rows() > 0 ? stimulus.given_rows() : job.measurement.ops;
    const std::size_t length =
        total ? std::clamp<std::size_t>(*total / first_samples, 1, 8 * cycles_per_sample)
              : cycles_per_sample;
    Measurement measurement;
    std::size_t for_slow_state = 0;
    for (std::size_t wanted = first_samples;
         total ? measurement.operations < *total : measurement.samples.size() < wanted;) {
        const std::size_t count =
            total ? std::min(length, *total - measurement.operations) : length;
        if (!run(stimulus.rows(static_cast<std::ptrdiff_t>(measurement.operations), count)))
            refuse_race(model.tables);
        measurement.add(model, activities[0], activities[1], count);
        if (measurement.samples.size() != wanted) continue;
        if (!depth)
            for_slow_state = std::max(for_slow_state, samples_for_slow_state(netlist, measurement));
        wanted = std::max(measurement.samples_wanted(), std::min(for_slow_state, 2 * wanted));
    }
    warn_of_still_state(netlist, measurement, !depth && stimulus.given_rows() == 0, report);
    report_energy(report, model, measurement, stimulus.description + "; all nets simulated");
    report.comparisons.push_back(
        {"netlist with gate delays", "the same at zero delay", measurement.operations});
    return measurement;
}

} // namespace flmagen
