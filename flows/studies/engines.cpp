// Which number format a matrix engine should use: energy against total error, for each family of
// formats, on each kind of operands.
#include "base/text.hpp"
#include "flows/studies/study.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

constexpr const char* logs = "Log";
constexpr const char* floats = "Float";
constexpr const char* integers = "Scaled integer";

struct Engine {
    std::string family;
    std::string name;
    std::string job;
    bool scaled = false;
};

/// The fixed-point accumulator's range is wide enough for the sum of any 128 products. It keeps
/// three more bits of the largest product than an operand has, as a truncated integer product does.
std::string scaled_window(int E, int F) {
    const int top = 1 << E;
    return fmt::format("scaled accumulator=fixed acc-msb={} acc-lsb={}", top + 7, top - F - 3);
}

std::vector<Engine> all_engines(bool quick) {
    using Layouts = std::vector<std::pair<int, int>>;
    std::vector<Engine> engines;
    const auto add_pair = [&](int E, int F, bool scaled) {
        const std::string rest = fmt::format("E={} F={} alpha=0 result=float32 {}", E, F,
                                             scaled ? scaled_window(E, F) : "accumulator=block");
        const auto name = [&](const char* kind) {
            return fmt::format("{}{} ({}, {})", scaled ? "scaled " : "", kind, E, F);
        };
        engines.push_back(
            {scaled ? "Scaled log" : logs, name("log"), "flma-dot base=2 " + rest, scaled});
        engines.push_back({scaled ? "Scaled float" : floats, name("float"),
                           "float-dot product=truncated " + rest, scaled});
    };
    for (const auto& [E, F] : quick ? Layouts{{4, 2}} : Layouts{{4, 3}, {8, 7}, {5, 10}})
        add_pair(E, F, false);
    // A smaller table spends more in its gates, and less in its wires.
    if (!quick)
        engines.push_back(
            {logs, "log (5, 10), smaller table",
             std::ranges::find(engines, "log (5, 10)", &Engine::name)->job + " exp-address=7"});
    const auto add_integers = [&](int width) {
        engines.push_back({integers, fmt::format("truncated int{}", width),
                           fmt::format("int-dot product=truncated width={}", width), true});
    };
    for (const int width : {5, 6}) add_integers(width);
    if (quick) return engines;
    for (const int width : {9, 10, 12, 14}) add_integers(width);
    engines.push_back({integers, "int8", "int-dot", true});
    for (const auto& [E, F] : Layouts{{3, 3}, {4, 7}}) add_pair(E, F, true);
    for (const std::string format : {"e4m3", "e5m2"})
        engines.push_back(
            {"FP8", format,
             "float-dot product=truncated alpha=0 result=float32 accumulator=block format=" +
                 format});
    return engines;
}

struct Measured {
    Engine engine;
    double error;
    Report bare;
    Report placed; ///< Empty without a placer, or if the engine misses the clock once it is placed.

    [[nodiscard]] bool has_figure(bool wires) const { return !wires || placed.energy; }
    [[nodiscard]] double fj(bool wires) const {
        return 1000 * figures::energy(wires ? placed : bare);
    }
};

/// Measures all engines on one stimulus, and sorts them by increasing error.
std::vector<Measured> measure_engines(Lab& lab, const std::string& stimulus) {
    const std::vector<Engine> engines = all_engines(lab.options.quick);
    std::vector<std::string> jobs(engines.size());
    std::ranges::transform(engines, jobs.begin(), [&](const Engine& engine) {
        return fmt::format("{} stimulus={} {}", engine.job, stimulus,
                           lab.options.quick ? "lanes=2 N=8 ops=64" : "lanes=16");
    });
    const std::vector<Report> bare = lab.run(jobs);
    const std::vector<Report> placed = lab.run_placed(jobs);
    std::vector<Measured> field;
    for (std::size_t i = 0; i < jobs.size(); ++i)
        field.push_back({engines[i], lab.errors(jobs[i]).total, bare[i], placed[i]});
    std::ranges::stable_sort(field, {}, &Measured::error);
    return field;
}

using Filter = std::function<bool(const Engine&)>;

Filter of_family(const std::string& family) {
    return [family](const Engine& engine) { return engine.family == family; };
}

/// The Pareto front of error and energy, among the engines that `takes_part` accepts.
std::vector<const Measured*> front_of(const std::vector<Measured>& field, bool wires,
                                      const Filter& takes_part) {
    std::vector<const Measured*> front;
    for (const Measured& one : field)
        if (takes_part(one.engine) && one.has_figure(wires) &&
            (front.empty() || one.fj(wires) < front.back()->fj(wires)))
            front.push_back(&one);
    return front;
}

/// A family's energy at this error, interpolated on log-log axes between two engines of its Pareto
/// front. There is no extrapolation beyond the ends of the front.
std::optional<double> energy_at(const std::vector<const Measured*>& front, bool wires,
                                double error) {
    for (std::size_t i = 1; i < front.size(); ++i) {
        const Measured& finer = *front[i - 1];
        const Measured& coarser = *front[i];
        if (error < finer.error || error > coarser.error) continue;
        const double share = std::log(error / finer.error) / std::log(coarser.error / finer.error);
        return finer.fj(wires) * std::pow(coarser.fj(wires) / finer.fj(wires), share);
    }
    return std::nullopt;
}

/// The ratio of the log engines' energy to another family's at equal error. It is evaluated at each
/// engine of both fronts, and given as a range.
Value log_over(const std::vector<Measured>& field, bool wires, const char* family) {
    const auto ours = front_of(field, wires, of_family(logs));
    const auto theirs = front_of(field, wires, of_family(family));
    std::vector<double> ratios;
    for (const Measured* log : ours)
        if (const auto fj = energy_at(theirs, wires, log->error))
            ratios.push_back(log->fj(wires) / *fj);
    for (const Measured* other : theirs)
        if (const auto fj = energy_at(ours, wires, other->error))
            ratios.push_back(*fj / other->fj(wires));
    if (ratios.empty()) return {};
    return fmt::format("{:.2f} to {:.2f}", std::ranges::min(ratios), std::ranges::max(ratios));
}

std::string names_of(const std::vector<const Measured*>& front) {
    std::vector<std::string> names;
    for (auto one = front.rbegin(); one != front.rend(); ++one)
        names.push_back((*one)->engine.name);
    return join(names, "; ");
}

void add_choices(Table& table, const std::string& stimulus, const std::vector<Measured>& field,
                 bool wires) {
    const auto cheapest = [&](double allowed, const Filter& takes_part) {
        Value found;
        for (const Measured* one : front_of(field, wires, takes_part))
            if (one->error <= allowed)
                found = fmt::format("{}: {:.0f} fJ", one->engine.name, one->fj(wires));
        return found;
    };
    for (const double allowed : {0.1, 0.01, 0.001})
        table.rows.push_back({stimulus, fmt::format("{} %", 100 * allowed),
                              cheapest(allowed, [](const Engine& it) { return it.scaled; }),
                              cheapest(allowed, [](const Engine& it) { return !it.scaled; })});
}

Plot fronts_plot(const std::string& stimulus, const std::vector<Measured>& field, bool wires) {
    Plot plot{fmt::format("Energy against error: {} operands, {} wires", stimulus,
                          wires ? "with" : "without"),
              {"Total rms error, relative to the products' 2-norm", true},
              {"Energy for each term, fJ", true}};
    // This order gives a family the same colour in every plot.
    for (const char* family : {logs, floats, integers, "FP8", "Scaled log", "Scaled float"})
        for (const Measured* one : front_of(field, wires, of_family(family)))
            plot[family].points.push_back({one->error, one->fj(wires), one->engine.name});
    return plot;
}

Table engines_table(const std::string& stimulus, const std::vector<Measured>& field) {
    Table table{fmt::format("Engines on {} operands", stimulus),
                {"Engine", "Total error, %", "fJ a term", "With wires", "um2 a lane", "Command"}};
    for (const Measured& one : field)
        table.rows.push_back({one.engine.name, 100 * one.error, one.fj(false),
                              one.has_figure(true) ? Value(one.fj(true)) : Value(),
                              figures::area_per_lane.of(one.bare), one.bare.command});
    return table;
}

constexpr const char* how_to_choose =
    "This study compares inner-product engines on logarithmic (log), floating-point and integer "
    "operands. In a name such as log (4, 3), the numbers are the bits of the exponent and of the "
    "fraction. Choose a format by the error that you can accept, and by whether you can scale your "
    "vectors. A scaled engine needs each vector multiplied beforehand so that its largest value "
    "fills the format's range, and the sum scaled back afterwards; that work is not counted here. "
    "The other engines take any vector as it is. The table names the engine with the lowest energy "
    "per term in each case, measured {} wires.";

constexpr const char* how_to_read_ratios =
    "In the next table, a ratio below 1 means that the log engines use less energy at the same "
    "error. Between two engines of one family, the energy is interpolated along the line that "
    "joins them in the plots below.";

constexpr const char* method =
    "Every engine has 16 lanes, so it takes 16 terms per cycle. It sums vectors of 128 terms into "
    "a float32 or a wide integer, so no engine pays for converting its result back to the "
    "operands' format. Log and float engines that are not scaled use the block accumulator, which "
    "keeps the sum in fixed point with one shared exponent. There are three kinds of operands: "
    "normal is the normal distribution, relu also sets the negative values of one operand to zero, "
    "and heavy is Student's t with 3 degrees of freedom. Each engine is tuned for the operands "
    "that it is measured on. The total error is measured against the inner product of the "
    "unrounded operands, so it includes each format's own rounding error. Figures with wires "
    "include wire loads estimated from a placement. An engine that misses the clock after "
    "placement has no such figure, and is left out of the comparisons with wires.";

Page engines(Lab& lab) {
    Table choices{"Which format to choose",
                  {"Operands", "Total error allowed", "If you can scale", "If you cannot"}};
    Table ratios{"Energy of log engines relative to other formats, at equal total error",
                 {"Operands", "Wires", "Over float", "Over scaled integers"}};
    Table fronts{"The Pareto front of energy and error, from the lowest energy up",
                 {"Operands", "Wires", "Engines"}};
    std::vector<Page::Part> details;
    std::vector<Report> reports;
    bool placed = false;
    for (const std::string& stimulus :
         split(lab.options.quick ? "relu" : "normal relu heavy", " ")) {
        const std::vector<Measured> field = measure_engines(lab, stimulus);
        placed =
            std::ranges::any_of(field, [](const Measured& one) { return one.has_figure(true); });
        add_choices(choices, stimulus, field, placed);
        for (const bool wires : {false, true}) {
            if (wires && !placed) continue;
            ratios.rows.push_back({stimulus, wires, log_over(field, wires, floats),
                                   log_over(field, wires, integers)});
            fronts.rows.push_back(
                {stimulus, wires,
                 names_of(front_of(field, wires, [](const Engine&) { return true; }))});
            details.emplace_back(fronts_plot(stimulus, field, wires));
        }
        details.emplace_back(engines_table(stimulus, field));
        for (const Measured& one : field) reports.push_back(one.bare);
    }
    Page page{"Inner-product engines: which number format",
              {fmt::format(how_to_choose, placed ? "with" : "without"), choices, how_to_read_ratios,
               ratios, fronts}};
    if (!placed) page.parts.emplace_back(no_placer_note);
    page.parts.insert(page.parts.end(), details.begin(), details.end());
    page.parts.insert(page.parts.end(), {method, Lab::provenance(reports)});
    return page;
}

} // namespace

Study engines_study() {
    return {"engines",
            "Engines of 16 lanes on log words, floats, FP8 and integers: energy against error",
            engines};
}

} // namespace flmagen
