// libFuzzer targets for the readers of users' files; FLMAGEN_FUZZ_READER picks one. A refusal is
// fine. A crash, a hang, any other exception or a sanitizer's report is a finding.
#include "base/error.hpp"
#include "flows/vectors/vectors.hpp"
#include "gen/fitting/expression.hpp"
#include "gen/formats/float_format.hpp"
#include "gen/formats/log_format.hpp"
#include "liberty/outline.hpp"
#include "liberty/reader.hpp"
#include "liberty/writer.hpp"
#include "netlist/activity/counted.hpp"
#include "netlist/activity/recorded.hpp"
#include "netlist/mapped/loops.hpp"
#include "netlist/pipeline/technology.hpp"
#include "netlist/sim/timed.hpp"
#include "netlist/verilog/reader.hpp"
#include "netlist/wires/spef.hpp"

namespace flmagen::fuzz {

const liberty::Catalog& catalog() {
    static const liberty::Catalog tiny = liberty::make_catalog(std::make_shared<liberty::Library>(
        liberty::read_library(open_text(FLMAGEN_TEST_DATA "/tiny.lib"))));
    return tiny;
}

/// The netlist that the seed dumps are of.
const CellTables& design() {
    static const Netlist netlist = [] {
        Netlist read =
            read_netlist(open_text(FLMAGEN_TEST_DATA "/hierarchy.v"), "", catalog().library);
        read.take_clock("clk");
        return read;
    }();
    static const CellTables tables(netlist, Environment(catalog(), {.period_ps = 1000}));
    return tables;
}

void try_liberty(const TextStream& stream) {
    const liberty::Catalog cells =
        liberty::make_catalog(std::make_shared<liberty::Library>(liberty::read_library(stream)));
    for (const auto& [name, cell] : cells.library->cells)
        liberty::write_library(*cells.library, {&cell});
    liberty::write_outline(*cells.library);
    const Technology costs(cells, 0);
    for (const liberty::Cell* cell : cells.usable) const CellBehavior behavior(*cell);
}

void try_verilog(const TextStream& stream) {
    Netlist netlist =
        read_netlist({.streams = {stream}, .keeps_outline = true}, "", catalog().library);
    netlist.take_clock("clk");
    if (netlist.nets() > 10'000) return;
    mark_loops(netlist);
    const CellTables tables(netlist, Environment(catalog(), {.period_ps = 1000}));
    Rows outputs(all_bits(netlist.outputs).size(), 0);
    TimedSimulator(tables, Delays::library)
        .run_cycles(Rows(all_bits(netlist.inputs).size(), 2), 0, 2, 1'000'000, outputs);
}

void try_vcd(const TextStream& stream) {
    VcdReader reader(stream);
    const NetChannels channels =
        follow_nets(reader, match_nets(design().netlist, reader.names(), ""));
    reader.start(reader.unit_ps() * ticks_per_ps);
    RecordedActivity activity(design(), reader, channels);
    for (bool more = true; more; activity.advance(reader.now())) more = reader.read(~Tick{0}, 16);
}

void try_saif(const TextStream& stream) {
    const Saif counts = read_saif(stream);
    activity_from_counts(design(), counts, match_nets(design().netlist, counts.names, ""));
}

void try_spef(const TextStream& stream) { read_spef(stream, design().netlist); }

void try_vectors(const TextStream& stream) {
    read_vectors(stream, {PortSpec("a", log_format({8, 23})), PortSpec("b", float_format({5, 10})),
                          PortSpec("x", fixed_format({8, 8})), PortSpec("sub").as_optional()});
}

void try_expression(const TextStream& stream) {
    const Expression formula(read_all(stream, 2 * Expression::max_characters));
    for (const double x : {0.0, -1.5, 0.25, 1e6}) static_cast<void>(formula.fault_at(Real(x, 53)));
}

} // namespace flmagen::fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    try {
        flmagen::fuzz::FLMAGEN_FUZZ_READER(flmagen::text_stream("input", {data, size}));
    } catch (const flmagen::InputError&) {
        // A clear refusal is the right answer to most inputs.
    }
    return 0;
}
