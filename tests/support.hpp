// What the tests share: libraries, small netlists, and the program as a user runs it.
#pragma once

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/input.hpp"
#include "base/text.hpp"
#include "flows/library/cells.hpp"
#include "flows/studies/study.hpp"
#include "flows/system/process.hpp"
#include "flows/system/workspace.hpp"
#include "gen/formats/float_format.hpp"
#include "gen/units/unit.hpp"
#include "record.hpp"

#include <doctest/doctest.h>

#include <ostream>

namespace flmagen::test {

/// Equals the numbers that are off by at most `tolerance` of it, so near(0) equals only 0.
struct Near {
    double expected;
    double tolerance;

    friend bool operator==(double found, const Near& it) {
        return std::abs(found - it.expected) <= it.tolerance * std::abs(it.expected);
    }
    friend std::ostream& operator<<(std::ostream& out, const Near& it) {
        return out << it.expected << " within " << 100 * it.tolerance << " %";
    }
};
/// The default allows for sums that were taken in single precision.
inline Near near(double expected, double tolerance = 1e-5) { return {expected, tolerance}; }

/// Whether a library or a program that not every system has is missing. The test then says so, and
/// must return. A test that names osu018's cells, or relies on its speed or units, asks for it.
bool lacks(const std::string& name);
/// osu018, which is quickest, or ASAP7 on a system without it. A Desk puts it in place of $PDK.
std::string usual_pdk();
/// The flmagen under test.
std::string program();

std::string data_path(const std::string& name);
liberty::Catalog catalog_of(const std::string& liberty_text,
                            const std::vector<std::string>& dont_use = {});
const liberty::Catalog& tiny();
/// The words of `flmagen power` with tiny.lib and these flags.
std::string on_tiny(const std::string& flags);
Cells cells_named(const std::string& pdk);
/// osu018 and ASAP7, as far as they are there.
std::vector<std::string> installed_pdks();

/// Of tiny.lib's cells, with `clk` as its clock if it has one.
Netlist tiny_netlist(const std::string& verilog);
Rows rows_of(std::size_t width, const std::vector<std::uint64_t>& words);

/// One kind of adder throughout, and no search.
Planner at_pace(Adder pace);

/// "exp I=14 p=28"
Unit unit_of(const std::string& description);

/// The message of what the work throws; empty if it throws nothing.
std::string error_of(const std::function<void()>& work);
bool contains(const std::string& text, const std::string& part);
#define CHECK_SAYS(text, part)                                                                     \
    do {                                                                                           \
        const std::string& said = (text);                                                          \
        CHECK_MESSAGE(::flmagen::test::contains(said, part), said);                                \
    } while (false)
#define CHECK_REFUSES(work, part) CHECK_SAYS(::flmagen::test::error_of([&] { work; }), part)

/// A folder to run programs in.
class Desk : public Workspace {
public:
    /// Words are split at blanks, and `more` are added as they are.
    Completion run(const std::string& program, const std::string& words,
                   const std::vector<std::string>& more = {}) const;
    Completion flmagen(const std::string& words, const std::vector<std::string>& more = {}) const;
    /// With --json; the run must succeed.
    Record report(const std::string& words) const;
    /// Checks for an exit code, and one line of error that holds `part`.
    void check_refusal(const std::string& words, int code, const std::string& part) const;
    /// Compiles and runs Verilog files in iverilog.
    std::string simulate(const std::string& files) const;
    [[nodiscard]] std::string read(const std::string& name) const {
        return read_bytes(path() / name);
    }
    void write_script(const std::string& name, const std::string& body) const;

    std::vector<std::string> environment;
};

/// Runs the folder's testbench on both netlists, and Verilator's lint on both.
void check_folder(const Desk& desk, const std::string& folder, const std::string& top);

/// Within 3 %, either way: a fall that nobody meant is an estimate that has begun to flatter.
bool within_budget(double figure, double budget);
/// Fails if a job's area or energy is not within its budget in tests/data/budgets.txt.
void check_budget(const std::string& pdk, const std::string& job, const Record& report);

} // namespace flmagen::test
