// How `flmagen power` and the VCD reader cope with size.
#include "base/error.hpp"
#include "base/files.hpp"
#include "base/random.hpp"
#include "flows/studies/stopwatch.hpp"
#include "flows/studies/study.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/activity/vcd.hpp"
#include "reports/json.hpp"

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

Table time_power(Lab& lab, const Workspace& scratch) {
    const int bits = lab.options.quick ? 6 : 16;
    const auto run = [&](std::vector<std::string> arguments) {
        for (const std::string& argument : lab.library().arguments()) arguments.push_back(argument);
        arguments.emplace_back("--json");
        return run_self(arguments);
    };
    double unit_cells = 0;
    const Completion unit =
        run({"--unit=log", fmt::format("--bits={}", bits), "-o", scratch.path() / "unit"});
    for (const auto& entry : read_record(unit.output).value_or(Record()).under("cells").entries)
        unit_cells += as_number(entry.second).value_or(0);
    Table table{"flmagen power, for 1,000 cycles of random inputs",
                {"Cells", "Seconds", "Peak memory, MB", "Time over the first row's"}};
    for (const int cells :
         lab.options.quick ? std::array{300, 3000} : std::array{10'000, 100'000}) {
        const int copies = static_cast<int>(std::ceil(cells / unit_cells));
        scratch.write(
            "farm.v",
            copies_of(read_bytes(scratch.path() / "unit" / "flmagen_log.mapped.v"), bits, copies));
        const Completion power = run({"power", "--netlist", scratch.path() / "farm.v", "--ops=1000",
                                      "-o", scratch.path() / "power"});
        table.rows.push_back(
            {copies * unit_cells, power.seconds, static_cast<double>(power.peak_kib) / 1024,
             table.rows.empty() ? 1 : power.seconds / as_number(table.rows[0][1]).value_or(1)});
    }
    return table;
}

/// Scalar changes of 8,000 nets, the densest form that a dump takes.
void write_dump(const std::filesystem::path& path, std::size_t bytes) {
    constexpr int nets = 8000;
    const auto code = [](int net) {
        return std::string{static_cast<char>('!' + net % 94), static_cast<char>('!' + net / 94)};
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

Table time_reading(Lab& lab, const Workspace& scratch) {
    Table table{"Reading a VCD and following every net, on one core",
                {"Size, MB", "Ours, MB/s", "Counting its lines, MB/s", "Ratio", "Memory held, MB"}};
    for (const double megabytes :
         lab.options.quick ? std::array{1.0, 4.0} : std::array{100.0, 400.0}) {
        const std::filesystem::path path = scratch.path() / "dump.vcd";
        write_dump(path, static_cast<std::size_t>(1e6 * megabytes));
        double held_bytes = 0;
        const double our_s = seconds_of(
            [&] {
                VcdReader vcd(open_text(path));
                for (std::size_t source = 0; source < vcd.names().bits; ++source)
                    vcd.follow(source);
                for (vcd.start(1); vcd.read(~Tick{0}, 1 << 18);) {
                }
                held_bytes = 0;
                for (const VcdReader::Channel& channel : vcd.channels)
                    held_bytes += static_cast<double>(channel.changes.capacity() * sizeof(Tick));
            },
            2);
        const double plain_s = seconds_of(
            [&] {
                std::ifstream file(path);
                for (std::string line; std::getline(file, line);) {
                }
            },
            2);
        table.rows.push_back(
            {megabytes, megabytes / our_s, megabytes / plain_s, plain_s / our_s, held_bytes / 1e6});
    }
    return table;
}

} // namespace

Page capacity_study(Lab& lab) {
    const Workspace scratch;
    const Table power = time_power(lab, scratch);
    return {"Capacity of the power estimator",
            {power, time_reading(lab, scratch),
             "The netlists are copies of a mapped log on " + lab.library().pdk.name + ". " +
                 Lab::machine()}};
}

} // namespace flmagen
