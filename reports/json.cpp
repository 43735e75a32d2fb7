#include "reports/json.hpp"

#include "reports/json_value.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

std::string dump(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

template <class T>
void put(Json& json, const char* key, const std::optional<T>& value) {
    if (value) json[key] = *value;
}

template <class Variant>
Json json_of(const Variant& value) {
    return std::visit(
        []<class T>(const T& held) -> Json {
            if constexpr (std::is_same_v<T, std::monostate>)
                return nullptr;
            else
                return held;
        },
        value);
}

Json object_of(const Fields& fields) {
    Json json = Json::object();
    for (const auto& [key, value] : fields.entries) json[key] = json_of(value);
    return json;
}

Json accuracy_json(const AccuracyReport& accuracy) {
    Json json = {{"max_ulp", accuracy.max_ulp},
                 {"worst_input", accuracy.worst_input},
                 {"misrounded", accuracy.misrounded},
                 {"misrounded_percent", accuracy.misrounded_percent()}};
    put(json, "rms_error", accuracy.rms_error);
    if (accuracy.falling_steps) json["monotonic"] = *accuracy.falling_steps == 0;
    put(json, "falling_steps", accuracy.falling_steps);
    json["inputs"] = accuracy.inputs;
    json["exhaustive"] = accuracy.exhaustive;
    put(json, "boundary_inputs", accuracy.boundary_inputs);
    put(json, "output_sum", accuracy.output_sum);
    json["reference"] = accuracy.reference;
    json["histogram"] = accuracy.histogram;
    return json;
}

Json verification_json(const Report& report) {
    Json json = {{"summary", verification_summary(report)},
                 {"proved", report.proved.value_or(false)}};
    for (const Comparison& check : report.comparisons)
        json["comparisons"].push_back({{"subject", check.subject},
                                       {"reference", check.reference},
                                       {"inputs", check.inputs},
                                       {"exhaustive", check.exhaustive},
                                       {"mismatches", check.mismatches}});
    return json;
}

Json wires_json(const WiresReport& wires) {
    Json json = {{"source", wires.name()}};
    put(json, "total_ff", wires.total_ff);
    put(json, "coverage_percent", wires.coverage_percent);
    put(json, "length_um", wires.length_um);
    put(json, "ff_per_um", wires.ff_per_um);
    return json;
}

Json candidate_json(const CandidateReport& candidate) {
    Json json = {{"flags", candidate.flags}, {"chosen", candidate.chosen}};
    put(json, "latency_cycles", candidate.latency_cycles);
    put(json, "frequency_mhz", candidate.frequency_mhz);
    put(json, "estimated_area_um2", candidate.estimated_area_um2);
    put(json, "area_um2", candidate.area_um2);
    put(json, "energy_pj", candidate.energy_pj);
    put(json, "error", candidate.error);
    return json;
}

void add_energy(Json& json, const EnergyReport& energy) {
    Json kinds = {{"total", energy.total_pj()},
                  {"switching", energy.switching_pj},
                  {"internal", energy.internal_pj},
                  {"clock", energy.clock_pj},
                  {"leakage", energy.leakage_pj}};
    put(kinds, "zero_delay", energy.zero_delay_pj);
    if (energy.zero_delay_pj) kinds["glitch"] = energy.total_pj() - *energy.zero_delay_pj;
    put(kinds, "ci95", energy.ci95_pj);
    put(kinds, "nominal_switching", energy.nominal_switching_pj);
    json["energy_pj"] = kinds;
    json["power_w"] = energy.power_w;
    json["toggles_per_op"] = energy.toggles_per_op;
    put(json, "zero_delay_toggles_per_op", energy.zero_delay_toggles_per_op);
    json["ops"] = energy.ops;
    json["activity"] = {{"source", energy.source},
                        {"coverage_percent", energy.coverage_percent},
                        {"approximate", energy.approximate}};
}

void add_shares(Json& json, const char* key, const std::vector<Share>& shares,
                const Report& report) {
    for (const Share& share : shares) {
        Json entry = {{"name", share.name}, {"cells", share.cells}, {"area_um2", share.area_um2}};
        put(entry, "energy_pj", share.energy_pj);
        put(entry, "glitch_pj", share.glitch_pj);
        put(entry, "power_w", report.power_w(share));
        if (!share.description.empty()) entry["description"] = share.description;
        json[key].push_back(entry);
    }
}

Json report_json(const Report& report) {
    Json json = {{"report_version", report_version}};
    if (!report.unit.empty()) json["unit"] = report.unit;
    if (!report.top.empty()) json["top"] = report.top;
    if (!report.command.empty()) json["command"] = report.command;
    json["parameters"] = object_of(report.parameters);
    put(json, "latency_cycles", report.latency_cycles);
    put(json, "frequency_mhz", report.frequency_mhz);
    put(json, "cycles_per_vector", report.cycles_per_vector);
    if (const auto& counts = report.structure) {
        json["structure"] = {{"full_adders", counts->full_adders},
                             {"half_adders", counts->half_adders},
                             {"flip_flops", counts->flip_flops},
                             {"estimated_area_um2", counts->estimated_area_um2}};
        put(json["structure"], "adder_bits", counts->adder_bits);
    }
    if (report.exact) json["exact"] = true;
    if (report.accuracy) json["accuracy"] = accuracy_json(*report.accuracy);
    if (!report.comparisons.empty()) json["verification"] = verification_json(report);
    put(json, "area_um2", report.area_um2);
    put(json, "physical_area_um2", report.physical_area_um2);
    for (const Share& type : report.cell_types) json["cells"][type.name] = type.cells;
    if (const auto& timing = report.timing)
        json["timing"] = {{"slack_ps", timing->slack_ps},
                          {"met", timing->slack_ps >= 0},
                          {"nets_over_limits", timing->nets_over_limits}};
    if (report.wires) json["wires"] = wires_json(*report.wires);
    if (report.energy) add_energy(json, *report.energy);
    if (const auto& over_time = report.over_time)
        json["peak"] = {{"cycle", over_time->peak.first_cycle},
                        {"start_ns", over_time->peak.start_ns},
                        {"energy_pj", over_time->peak.energy_pj},
                        {"power_w", over_time->peak.highest_w}};
    for (const ClockReport& clock : report.clocks) {
        Json entry = {
            {"name", clock.name}, {"source", clock.source}, {"registers", clock.registers}};
        put(entry, "frequency_mhz", clock.frequency_mhz);
        put(entry, "energy_pj", clock.energy_pj);
        put(entry, "power_w", clock.power_w);
        json["clocks"].push_back(entry);
    }
    add_shares(json, "blocks", report.blocks, report);
    add_shares(json, "cell_types", report.cell_types, report);
    for (const GlitchingNet& net : report.glitching_nets)
        json["glitching_nets"].push_back({{"name", net.name},
                                          {"toggles_per_op", net.toggles_per_op},
                                          {"glitches_per_op", net.glitches_per_op}});
    for (const CandidateReport& candidate : report.candidates)
        json["candidates"].push_back(candidate_json(candidate));
    if (const auto& pdk = report.pdk) {
        json["pdk"] = {
            {"name", pdk->name}, {"voltage", pdk->voltage}, {"temperature", pdk->temperature}};
        for (const auto& [name, hash] : pdk->files)
            json["pdk"]["files"].push_back({{"name", name}, {"sha256", hash}});
    }
    if (!report.tools.empty()) json["tools"] = report.tools;
    if (!report.files.empty()) json["files"] = report.files;
    if (!report.warnings.empty()) json["warnings"] = report.warnings;
    return json;
}

} // namespace

std::vector<std::string> verification_lines(const Report& report) {
    std::vector<std::string> lines;
    for (const Comparison& check : report.comparisons)
        lines.push_back(fmt::format("{} {} {} on {}{} inputs", check.subject,
                                    check.mismatches == 0 ? "equals" : "differs from",
                                    check.reference,
                                    check.mismatches != 0 ? fmt::format("{} of ", check.mismatches)
                                    : check.exhaustive    ? "all "
                                                          : "",
                                    with_separators(check.inputs)));
    if (report.proved)
        lines.emplace_back(*report.proved ? "mapped netlist proved equal to the generated one"
                                          : "the proof ran out of time, so nothing is proved");
    return lines;
}

std::string verification_summary(const Report& report) {
    return fmt::format("{}", fmt::join(verification_lines(report), "; "));
}

std::string to_json(const Report& report) { return dump(report_json(report)); }

std::string to_json(const PointFailure& failure) {
    return dump({{"error", failure.error}, {"passing", failure.passing}});
}

std::string to_json(const Page& page) {
    Json json = {{"title", page.title}, {"tables", Json::array()}};
    for (const Page::Part& part : page.parts) {
        if (const auto* text = std::get_if<std::string>(&part)) json["notes"].push_back(*text);
        const auto* table = std::get_if<Table>(&part);
        if (table == nullptr) continue;
        Json rows = Json::array();
        for (const std::vector<Value>& row : table->rows) {
            rows.push_back(Json::object());
            for (std::size_t i = 0; i < row.size(); ++i)
                rows.back()[table->columns[i]] = json_of(row[i]);
        }
        json["tables"].push_back({{"title", table->title}, {"rows", rows}});
    }
    return dump(json);
}

Fields scalar_keys(const Report& report) {
    Json json = report_json(report);
    json.erase("parameters");
    json.erase("cells");
    Fields fields;
    for (const auto& [key, value] : json.items()) {
        if (value.is_primitive()) fields.add(key, value_in(value));
        if (!value.is_object()) continue;
        for (const auto& inner : value.items())
            if (inner.value().is_primitive())
                fields.add(key + "." + inner.key(), value_in(inner.value()));
    }
    return fields;
}

std::string sweep_json(const Fields& head,
                       const std::vector<std::pair<const Report*, Fields>>& points) {
    Json json = object_of(head);
    json["points"] = Json::array();
    for (const auto& [report, added] : points) {
        Json point = object_of(added);
        if (report != nullptr) point.update(report_json(*report));
        json["points"].push_back(point);
    }
    return dump(json);
}

} // namespace flmagen
