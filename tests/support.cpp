#include "support.hpp"

#include "base/parallel.hpp"
#include "gen/design.hpp"
#include "liberty/reader.hpp"
#include "netlist/verilog/reader.hpp"
#include "reports/json.hpp"

namespace flmagen::test {

bool lacks(const std::string& name) {
    if (find_pdk(name) || find_program(name)) return false;
    fmt::print("{} is not installed, so a test that needs it is skipped\n", name);
    return true;
}

std::string usual_pdk() { return find_pdk("osu018") ? "osu018" : "asap7"; }

std::string program() { return FLMAGEN_PROGRAM; }

std::string data_path(const std::string& name) { return FLMAGEN_SOURCE "/tests/data/" + name; }

liberty::Catalog catalog_of(const std::string& liberty_text,
                            const std::vector<std::string>& dont_use) {
    return liberty::make_catalog(std::make_shared<liberty::Library>(
                                     liberty::read_library(text_stream("cells.lib", liberty_text))),
                                 dont_use);
}

const liberty::Catalog& tiny() {
    static const liberty::Catalog catalog = catalog_of(read_bytes(data_path("tiny.lib")));
    return catalog;
}

std::string on_tiny(const std::string& flags) {
    return "power --liberty " + data_path("tiny.lib") + " " + flags;
}

Cells cells_named(const std::string& pdk) {
    Console silent(true);
    return load_synthesis_cells(LibrarySource({pdk, {}, {}}, silent), available_cores());
}

std::vector<std::string> installed_pdks() {
    std::vector<std::string> names = {"osu018", "asap7"};
    std::erase_if(names, [](const std::string& name) { return !find_pdk(name); });
    return names;
}

Planner at_pace(Adder pace) {
    return [pace](const PartRequest& request) {
        Choices choices(pace);
        return plan_with(request, choices);
    };
}

Netlist tiny_netlist(const std::string& verilog) {
    Netlist netlist = read_netlist(text_stream("design.v", verilog), "", tiny().library);
    netlist.take_clock("clk");
    return netlist;
}

Rows rows_of(std::size_t width, const std::vector<std::uint64_t>& words) {
    Rows rows(width, words.size());
    for (std::size_t i = 0; i < words.size(); ++i) rows[i][0] = words[i];
    return rows;
}

Unit unit_of(const std::string& description) {
    Arguments arguments = flags_from(description);
    const std::string name = arguments.extract("unit").mapped();
    return make_unit(name, arguments);
}

std::string error_of(const std::function<void()>& work) {
    try {
        work();
    } catch (const std::exception& error) {
        return error.what();
    }
    return "";
}

bool contains(const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
}

Completion Desk::run(const std::string& program, const std::string& words,
                     const std::vector<std::string>& more) const {
    std::vector<std::string> arguments = split(replace_all(words, "$PDK", usual_pdk()), " ");
    arguments.insert(arguments.end(), more.begin(), more.end());
    const auto found = find_program(program);
    REQUIRE_MESSAGE(found.has_value(), program);
    return run_program({.program = found.value_or(""),
                        .arguments = arguments,
                        .folder = path(),
                        .environment = environment,
                        .limit_s = 1200.0,
                        .capture_errors = false});
}

Completion Desk::flmagen(const std::string& words, const std::vector<std::string>& more) const {
    return run(program(), words, more);
}

Record Desk::report(const std::string& words) const {
    const Completion completion = flmagen(words + " --json");
    REQUIRE_MESSAGE(completion.succeeded(), words, ": ", completion.errors);
    return read_record(completion.output);
}

void Desk::check_refusal(const std::string& words, int code, const std::string& part) const {
    const Completion completion = flmagen(words);
    INFO(words, ": ", completion.errors);
    CHECK(completion.exit_code == code);
    const std::size_t start = completion.errors.find("flmagen: error: ");
    REQUIRE(start != std::string::npos);
    CHECK(completion.errors.find('\n', start) + 1 == completion.errors.size());
    CHECK(contains(completion.errors.substr(start), part));
}

std::string Desk::simulate(const std::string& files) const {
    const Completion compiled = run("iverilog", "-o simulation " + files);
    REQUIRE_MESSAGE(compiled.succeeded(), compiled.errors);
    return run("vvp", "-n simulation").output;
}

void Desk::write_script(const std::string& name, const std::string& body) const {
    write(name, "#!/bin/sh\n" + body + "\n");
    permissions(path() / name, std::filesystem::perms::owner_all);
}

void check_folder(const Desk& desk, const std::string& folder, const std::string& top) {
    const std::string stem = folder + "/" + top;
    for (const std::string& design : {stem + ".v", stem + ".mapped.v " + folder + "/cells.v"}) {
        INFO(design);
        CHECK_SAYS(desk.simulate(stem + "_tb.v " + design), "PASS");
        const Completion lint = desk.run("verilator", "--lint-only -Wall " + design);
        CHECK_MESSAGE(lint.succeeded(), lint.errors.substr(0, 2000));
    }
}

bool within_budget(double figure, double budget) { return figure == near(budget, 0.03); }

void check_budget(const std::string& pdk, const std::string& job, const Record& report) {
    const std::string start = pdk + " " + job + ":";
    const std::string now =
        fmt::format("{} {} {}", start, report.text("area_um2"), report.text("energy_pj.total"));
    INFO("the line in budgets.txt would now be: ", now);
    std::vector<std::string> budget;
    for (const std::string& line : split(read_bytes(data_path("budgets.txt")), "\n"))
        if (line.starts_with(start)) budget = split(line.substr(start.size()), " ");
    REQUIRE(budget.size() == 2);
    CHECK(report.is_true("timing.met"));
    // The budgets are of Debian 12's Yosys. Another release maps the same design differently.
    const bool same_mapper = contains(report.text("tools.yosys"), " 0.23 ");
    for (std::size_t i = 0; const char* key : {"area_um2", "energy_pj.total"}) {
        const double figure = report.number(key);
        const double expected = to_real(budget[i++]).value_or(0);
        CHECK((same_mapper ? within_budget(figure, expected) : figure == near(expected, 0.15)));
    }
}

} // namespace flmagen::test
