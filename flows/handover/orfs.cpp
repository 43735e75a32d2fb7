#include "flows/handover/orfs.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/tools/tool.hpp"

#include <nlohmann/json.hpp>

namespace flmagen {
namespace {

namespace fs = std::filesystem;

constexpr const char* how_to_get =
    "get it from https://github.com/The-OpenROAD-Project/OpenROAD-flow-scripts, build it with its "
    "build_openroad.sh --local, and set FLMAGEN_ORFS to its folder";

struct Stage {
    const char* name;
    const char* target; ///< Of the flow's Makefile.
};
/// The flow's own target `finish` would go on to a GDS file, for which it needs KLayout.
constexpr std::array<Stage, 7> stages = {{{"netlist", "synth"},
                                          {"floorplan", "floorplan"},
                                          {"placement", "place"},
                                          {"clock tree", "cts"},
                                          {"global routing", "grt"},
                                          {"detailed routing", "route"},
                                          {"extraction", "do-finish"}}};

/// The flow puts paths into shell commands and Tcl lists without quotes.
void require_plain_path(const fs::path& path, const char* remedy) {
    if (!std::ranges::all_of(path.string(), [](char c) {
            return is_word_character(c) ||
                   std::string_view("/.-+@").find(c) != std::string_view::npos;
        }))
        throw RunError("OpenROAD-flow-scripts cannot work in {}, whose name has a blank or a "
                       "special character; {}",
                       quote(path.string()), remedy);
}

/// The first line that speaks of an error, or else the last.
std::string complaint_in(const std::string& log) {
    constexpr std::size_t most_letters = 200;
    const std::vector<std::string> lines = split(log, "\r\n");
    const auto error = std::ranges::find_if(lines, [](const std::string& line) {
        return line.starts_with("[ERROR") || line.starts_with("ERROR") ||
               line.starts_with("Error") || line.find("***") != std::string::npos;
    });
    return lines.empty() ? "it printed nothing"
                         : std::string(trim(error != lines.end() ? *error : lines.back()))
                               .substr(0, most_letters);
}

/// The figures that one step of the flow logged.
class Metrics {
public:
    explicit Metrics(const fs::path& file)
        : name_(file.filename().string()),
          json_(nlohmann::json::parse(read_bytes(file), nullptr, false)) {}

    /// Absent where OpenROAD has none, as for the slack of a design without paths.
    [[nodiscard]] std::optional<double> find(const std::string& key, double factor = 1) const {
        constexpr double infinite = 1e20;
        if (!json_.contains(key) || !json_.at(key).is_number() ||
            std::abs(json_.at(key).get<double>()) > infinite)
            return std::nullopt;
        return factor * json_.at(key).get<double>();
    }

    /// A count that is missing must not pass for zero.
    [[nodiscard]] std::size_t count(const std::string& key) const {
        const std::optional<double> value = find(key);
        if (!value) throw RunError("the flow's {} lacks the figure {}", name_, key);
        return static_cast<std::size_t>(*value);
    }

private:
    std::string name_;
    nlohmann::json json_;
};

void read_metrics(LayoutReport& layout, const fs::path& logs, const Platform& platform) {
    const Metrics routing(logs / "5_2_route.json");
    const Metrics finish(logs / "6_report.json");
    layout.routing_violations = routing.count("detailedroute__route__drc_errors");
    layout.antenna_violations = routing.count("detailedroute__antenna__violating__nets");
    layout.slew_violations = finish.count("finish__timing__drv__max_slew");
    layout.load_violations = finish.count("finish__timing__drv__max_cap");
    layout.setup_slack_ps = finish.find("finish__timing__setup__ws", platform.time_unit_ps);
    layout.hold_slack_ps = finish.find("finish__timing__hold__ws", platform.time_unit_ps);
    layout.core_area_um2 = finish.find("finish__design__core__area");
    layout.die_area_um2 = finish.find("finish__design__die__area");
}

} // namespace

Orfs::Orfs() {
    const std::string named = environment_variable(variable);
    if (named.empty()) throw RunError("--layout needs OpenROAD-flow-scripts; {}", how_to_get);
    flow_ = weakly_canonical(fs::absolute(named));
    if (exists(flow_ / "flow/Makefile")) flow_ /= "flow";
    if (!exists(flow_ / "Makefile") || !exists(flow_ / "platforms"))
        throw RunError("{} is {}, which does not hold OpenROAD-flow-scripts; {}", variable,
                       quote(named), how_to_get);
    require_plain_path(flow_, "move it");
    // The flow itself looks at the first two of these.
    const std::string chosen = environment_variable("OPENROAD_EXE");
    std::optional<fs::path> found = find_program(
        chosen.empty() ? (flow_.parent_path() / "tools/install/OpenROAD/bin/openroad").string()
                       : chosen);
    if (!found && chosen.empty()) found = find_program("openroad");
    if (!found)
        throw RunError("--layout needs OpenROAD, which {}; build it with that folder's "
                       "build_openroad.sh --local, "
                       "or set OPENROAD_EXE to the program",
                       chosen.empty()
                           ? "is neither in " + quote(flow_.parent_path().string()) + " nor on PATH"
                           : "OPENROAD_EXE does not name");
    openroad_ = *found;
    std::ignore = tools::make.path();
}

std::string Orfs::version() const {
    const Completion completion = run_program({openroad_, {"-version"}});
    if (!completion.succeeded())
        throw RunError("{} does not run: {}", quote(openroad_.string()),
                       complaint_in(completion.output));
    return complaint_in(completion.output);
}

void Orfs::require_platform(const Destination& destination, const std::string& library) const {
    if (!destination.has_own_cells)
        throw InputError("--layout works on asap7, sky130hd and sg13g2, at the corners that "
                         "OpenROAD-flow-scripts has, and not on the library {}",
                         quote(library));
    if (!exists(flow_ / "platforms" / destination.platform->name))
        throw RunError("{} lacks the platform {}; update it", quote(flow_.string()),
                       destination.platform->name);
}

LayoutReport Orfs::route(const std::string& config, const std::string& top,
                         const Platform& platform, Workspace& workspace, int jobs,
                         Console& console) const {
    const fs::path home = workspace.path() / "flow";
    require_plain_path(home, "set TMPDIR to another folder");
    create_directory(home);
    Command command{.program = tools::make.path(),
                    .arguments = {"--file=" + (flow_ / "Makefile").string(),
                                  "DESIGN_CONFIG=" + (workspace.path() / config).string(),
                                  "WORK_HOME=" + home.string(), fmt::format("NUM_CORES={}", jobs),
                                  "target"},
                    .folder = home,
                    .environment = {"MAKEFLAGS=", "FLOW_VARIANT=base", "DESIGN_NICKNAME=" + top,
                                    "OPENROAD_EXE=" + openroad_.string()}};
    // The flow starts Yosys even to copy a netlist, and any version will do for that.
    if (environment_variable("YOSYS_EXE").empty() &&
        !exists(flow_.parent_path() / "tools/install/yosys/bin/yosys"))
        command.environment.push_back("YOSYS_EXE=" + tools::yosys.path().string());
    LayoutReport layout{platform.name};
    std::string log;
    for (const Stage& stage : stages) {
        console.status(fmt::format("laying out with OpenROAD, stage {} of {}: {}",
                                   &stage - stages.data() + 1, stages.size(), stage.name));
        command.arguments.back() = stage.target;
        const Completion completion = run_program(command);
        require_room(home);
        workspace.keep("layout.log",
                       log += fmt::format("== The stage '{}': make {}\n{}\n", stage.name,
                                          stage.target, completion.output));
        if (!completion.succeeded())
            return {platform.name, stage.name, complaint_in(completion.output)};
    }
    const fs::path run = fs::path(platform.name) / top / "base";
    try {
        for (const std::string ending : {".v", ".sdc", ".spef", ".def"})
            workspace.keep(fmt::format("{}.routed{}", top, ending),
                           read_bytes(home / "results" / run / ("6_final" + ending)));
        read_metrics(layout, home / "logs" / run, platform);
    } catch (const std::exception& error) {
        return {platform.name, stages.back().name, error.what()};
    }
    return layout;
}

} // namespace flmagen
