// The run time and memory of the main job, `flmagen power` and the VCD reader on large inputs.
#include "base/error.hpp"
#include "base/files.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "flows/studies/stopwatch.hpp"
#include "flows/studies/study.hpp"
#include "flows/system/workspace.hpp"
#include "netlist/activity/vcd.hpp"
#include "reports/json.hpp"

#include <malloc.h>
#include <unistd.h>

#include <fstream>

namespace flmagen {
namespace {

/// Copies of a mapped unit side by side, each on inputs of its own.
std::string copies_of(const std::string& netlist, int bits, int copies) {
    std::string text = fmt::format(
        "{0}module farm(clk, x, y);\n  input clk;\n  input [{1}:0] x;\n  output [{1}:0] y;\n",
        netlist.substr(netlist.find("\nmodule")), bits * copies - 1);
    for (int i = 0; i < copies; ++i)
        text += fmt::format("  flmagen_log unit{0} (.clk(clk), .x(x[{1}:{2}]), .y(y[{1}:{2}]));\n",
                            i, bits * i + bits - 1, bits * i);
    return text + "endmodule\n";
}

Completion run_with_library(Lab& lab, std::vector<std::string> arguments) {
    for (const std::string& argument : lab.library().arguments()) arguments.push_back(argument);
    arguments.emplace_back("--json");
    return run_self(arguments);
}

double cells_in(const Completion& run) {
    double cells = 0;
    for (const Share& type : read_report(run.output).value_or(Report()).cell_types)
        cells += static_cast<double>(type.cells);
    return cells;
}

Table time_wide_units(Lab& lab, const Workspace& scratch) {
    const std::vector<std::string> quick_jobs = {"exp --bits=6", "exp --bits=12"};
    const std::vector<std::string> jobs = {"exp --bits=23",
                                           "exp --bits=52",
                                           "exp --bits=112",
                                           "exp --bits=256 --until=verilog",
                                           "float-dot --format=float64",
                                           "flma-dot --format=log64"};
    Table table{"The main job on wide units", {"Unit", "Cells", "Seconds", "Peak memory, MB"}};
    for (const std::string& job : lab.options.quick ? quick_jobs : jobs) {
        lab.console.status("timing " + job);
        std::vector<std::string> arguments = split("--unit=" + job, " ");
        arguments.insert(arguments.end(), {"-o", scratch.path() / "unit"});
        const Completion run = run_with_library(lab, arguments);
        const double cells = cells_in(run);
        table.rows.push_back({job, cells > 0 ? Value(static_cast<std::int64_t>(cells)) : Value(),
                              run.seconds, peak_megabytes(run)});
    }
    return table;
}

Table time_power(Lab& lab, const Workspace& scratch) {
    const int bits = lab.options.quick ? 6 : 16;
    const double unit_cells = cells_in(run_with_library(
        lab, {"--unit=log", fmt::format("--bits={}", bits), "-o", scratch.path() / "unit"}));
    Table table{"flmagen power, for 1,000 cycles of random inputs",
                {"Cells", "Seconds", "Peak memory, MB", "Time over the first row's"}};
    for (const int cells :
         lab.options.quick ? std::array{300, 3000} : std::array{10'000, 100'000}) {
        const int copies = static_cast<int>(std::ceil(cells / unit_cells));
        scratch.write(
            "farm.v",
            copies_of(read_bytes(scratch.path() / "unit" / "flmagen_log.mapped.v"), bits, copies));
        const Completion power =
            run_with_library(lab, {"power", "--netlist", scratch.path() / "farm.v", "--ops=1000",
                                   "-o", scratch.path() / "power"});
        table.rows.push_back(
            {static_cast<std::int64_t>(copies * unit_cells), power.seconds, peak_megabytes(power),
             table.rows.empty() ? 1 : power.seconds / as_number(table.rows[0][1]).value_or(1)});
    }
    return table;
}

/// Writes a VCD of single-bit value changes on 8,000 nets, which is the densest form of dump.
void write_dump(const std::filesystem::path& path, std::size_t bytes) {
    constexpr int nets = 8000;
    constexpr int letters = '~' - '!' + 1; // The characters that VCD identifier codes may use.
    const auto code = [](int net) {
        return std::string{static_cast<char>('!' + net % letters),
                           static_cast<char>('!' + net / letters)};
    };
    std::string text = "$timescale 1ps $end\n$scope module top $end\n";
    for (int net = 0; net < nets; ++net)
        text += fmt::format("$var wire 1 {} n{} $end\n", code(net), net);
    text += "$upscope $end\n$enddefinitions $end\n";
    std::ofstream file(path);
    std::vector<int> levels(nets);
    Random random(1);
    for (std::size_t time = 0, written = 0; written < bytes; ++time) {
        text += fmt::format("#{}\n", 1000 + time);
        for (int i = 0; i < 20; ++i) {
            const int net = random.between(0, nets - 1);
            text += ((levels[net] ^= 1) != 0 ? "1" : "0") + code(net) + "\n";
        }
        written += text.size();
        file << std::exchange(text, "");
    }
    if (!file.flush())
        throw RunError("cannot write the benchmark's dump in {}", path.parent_path().string());
}

double resident_megabytes() {
    double all_pages = 0;
    double resident_pages = 0;
    std::ifstream("/proc/self/statm") >> all_pages >> resident_pages;
    return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

Table time_reading(Lab& lab, const Workspace& scratch) {
    Table table{
        "Reading a VCD file and tracking every net, on one core",
        {"Size, MB", "Ours, MB/s", "Counting its lines, MB/s", "Ratio", "Memory taken, MB"}};
    for (const double megabytes :
         lab.options.quick ? std::array{1.0, 4.0} : std::array{100.0, 400.0}) {
        const std::filesystem::path path = scratch.path() / "dump.vcd";
        write_dump(path, static_cast<std::size_t>(1e6 * megabytes));
        malloc_trim(0);
        const double before_mb = resident_megabytes();
        double after_mb = 0;
        const double our_s = seconds_of(
            [&] {
                VcdReader vcd(open_text(path));
                for (std::size_t source = 0; source < vcd.names().bits; ++source)
                    vcd.follow(source);
                for (vcd.start(1); vcd.read(~Tick{0}, 1 << 18);) {
                }
                after_mb = resident_megabytes();
            },
            2);
        const double plain_s = seconds_of(
            [&] {
                std::ifstream file(path);
                for (std::string line; std::getline(file, line);) {
                }
            },
            2);
        table.rows.push_back({megabytes, megabytes / our_s, megabytes / plain_s, plain_s / our_s,
                              after_mb - before_mb});
    }
    return table;
}

} // namespace

Page capacity_study(Lab& lab) {
    const Workspace scratch;
    const Table units = time_wide_units(lab, scratch);
    const Table power = time_power(lab, scratch);
    const Table reading = time_reading(lab, scratch);
    const std::vector<Value>& netlist = power.rows.back();
    const std::vector<Value>& dump = reading.rows.back();
    const std::string verdict =
        fmt::format("The power estimator, flmagen power, takes {} s and {} MB of memory on a "
                    "netlist of {} cells. It reads a VCD file of {} MB at {} MB/s.",
                    display(netlist[1]), display(netlist[2]), display(netlist[0]), display(dump[0]),
                    display(dump[1]));
    return {
        "Time and memory at large sizes",
        {verdict, units, power, reading,
         "The cell library is " + lab.library().pdk.name +
             ". The netlists given to flmagen power consist of many copies of a mapped logarithm "
             "unit. The main job generates, verifies, synthesizes, times and simulates one unit. " +
             Lab::machine()}};
}

} // namespace flmagen
