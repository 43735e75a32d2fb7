// Opens stored reports. Keys that are derived from others are left to be derived again.
#include "reports/json.hpp"
#include "reports/json_value.hpp"

namespace flmagen {
namespace {

/// The keys of one object. An absent one leaves its field as it is.
class Keys {
public:
    explicit Keys(const Json& json) : json_(json) {}

    template <class T>
    const Keys& operator()(const char* key, T& field) const {
        if (has(key)) json_.at(key).get_to(field);
        return *this;
    }
    template <class T>
    const Keys& operator()(const char* key, std::optional<T>& field) const {
        return has(key) ? (*this)(key, field.emplace()) : *this;
    }

    [[nodiscard]] bool has(const char* key) const {
        return json_.contains(key) && !json_.at(key).is_null();
    }
    [[nodiscard]] Keys under(const char* key) const { return Keys(json_.at(key)); }
    [[nodiscard]] std::vector<Keys> each(const char* key) const {
        return has(key) ? std::vector<Keys>(json_.at(key).begin(), json_.at(key).end())
                        : std::vector<Keys>();
    }

private:
    const Json& json_;
};

AccuracyReport stored_accuracy(const Keys& keys) {
    AccuracyReport accuracy;
    keys("max_ulp", accuracy.max_ulp)("worst_input", accuracy.worst_input);
    keys("misrounded", accuracy.misrounded)("falling_steps", accuracy.falling_steps);
    keys("inputs", accuracy.inputs)("exhaustive", accuracy.exhaustive);
    keys("boundary_inputs", accuracy.boundary_inputs)("output_sum", accuracy.output_sum);
    keys("rms_error", accuracy.rms_error);
    keys("reference", accuracy.reference)("histogram", accuracy.histogram);
    return accuracy;
}

void read_verification(const Keys& keys, Report& report) {
    for (const Keys& item : keys.each("comparisons")) {
        Comparison& check = report.comparisons.emplace_back();
        item("subject", check.subject)("reference", check.reference)("inputs", check.inputs);
        item("exhaustive", check.exhaustive)("mismatches", check.mismatches);
    }
    bool proved = false;
    std::string summary;
    keys("proved", proved)("summary", summary);
    // Only the summary tells a proof that ran out of time from none.
    if (summary != verification_summary(report)) report.proved = proved;
}

EnergyReport stored_energy(const Keys& keys) {
    EnergyReport energy;
    const Keys kinds = keys.under("energy_pj");
    kinds("switching", energy.switching_pj)("internal", energy.internal_pj);
    kinds("clock", energy.clock_pj)("leakage", energy.leakage_pj);
    kinds("zero_delay", energy.zero_delay_pj)("ci95", energy.ci95_pj);
    kinds("nominal_switching", energy.nominal_switching_pj);
    keys("power_w", energy.power_w)("ops", energy.ops)("toggles_per_op", energy.toggles_per_op);
    keys("zero_delay_toggles_per_op", energy.zero_delay_toggles_per_op);
    const Keys activity = keys.under("activity");
    activity("source", energy.source)("approximate", energy.approximate);
    activity("coverage_percent", energy.coverage_percent);
    return energy;
}

std::vector<Share> stored_shares(const std::vector<Keys>& items) {
    std::vector<Share> shares;
    for (const Keys& item : items) {
        Share& share = shares.emplace_back();
        item("name", share.name)("cells", share.cells)("area_um2", share.area_um2);
        item("energy_pj", share.energy_pj)("glitch_pj", share.glitch_pj);
        item("description", share.description);
    }
    return shares;
}

WiresReport stored_wires(const Keys& keys) {
    WiresReport wires;
    std::string source;
    keys("source", source)("total_ff", wires.total_ff)("coverage_percent", wires.coverage_percent);
    keys("length_um", wires.length_um)("ff_per_um", wires.ff_per_um);
    for (std::size_t i = 0; i < WiresReport::names.size(); ++i)
        if (source == WiresReport::names[i]) wires.source = static_cast<WiresReport::Source>(i);
    return wires;
}

PdkReport stored_pdk(const Keys& keys) {
    PdkReport pdk;
    keys("name", pdk.name)("voltage", pdk.voltage)("temperature", pdk.temperature);
    for (const Keys& file : keys.each("files")) {
        auto& [name, hash] = pdk.files.emplace_back();
        file("name", name)("sha256", hash);
    }
    return pdk;
}

StructureReport stored_structure(const Keys& keys) {
    StructureReport counts;
    keys("full_adders", counts.full_adders)("half_adders", counts.half_adders);
    keys("flip_flops", counts.flip_flops)("estimated_area_um2", counts.estimated_area_um2);
    keys("adder_bits", counts.adder_bits);
    return counts;
}

CandidateReport stored_candidate(const Keys& keys) {
    CandidateReport candidate;
    keys("flags", candidate.flags)("chosen", candidate.chosen)("error", candidate.error);
    keys("latency_cycles", candidate.latency_cycles)("frequency_mhz", candidate.frequency_mhz);
    keys("estimated_area_um2", candidate.estimated_area_um2)("area_um2", candidate.area_um2);
    keys("energy_pj", candidate.energy_pj);
    return candidate;
}

Report stored_report(const Json& json) {
    const Keys keys(json);
    Report report;
    keys("unit", report.unit)("top", report.top)("command", report.command);
    for (const auto& item : json.at("parameters").items())
        report.parameters.add(item.key(), value_in(item.value()));
    keys("latency_cycles", report.latency_cycles)("frequency_mhz", report.frequency_mhz);
    keys("cycles_per_vector", report.cycles_per_vector)("exact", report.exact);
    keys("area_um2", report.area_um2)("tools", report.tools);
    keys("files", report.files)("warnings", report.warnings);
    if (keys.has("structure")) report.structure = stored_structure(keys.under("structure"));
    if (keys.has("accuracy")) report.accuracy = stored_accuracy(keys.under("accuracy"));
    if (keys.has("verification")) read_verification(keys.under("verification"), report);
    if (keys.has("timing")) {
        TimingReport& timing = report.timing.emplace();
        keys.under("timing")("slack_ps", timing.slack_ps)("nets_over_limits",
                                                          timing.nets_over_limits);
    }
    if (keys.has("wires")) report.wires = stored_wires(keys.under("wires"));
    if (keys.has("energy_pj")) report.energy = stored_energy(keys);
    if (keys.has("peak")) {
        PowerOverTime::Stretch& peak = report.over_time.emplace().peak;
        const Keys item = keys.under("peak");
        item("cycle", peak.first_cycle)("start_ns", peak.start_ns);
        item("energy_pj", peak.energy_pj)("power_w", peak.highest_w);
    }
    keys("physical_area_um2", report.physical_area_um2);
    for (const Keys& item : keys.each("clocks")) {
        ClockReport& clock = report.clocks.emplace_back();
        item("name", clock.name)("source", clock.source)("registers", clock.registers);
        item("frequency_mhz", clock.frequency_mhz)("energy_pj", clock.energy_pj)("power_w",
                                                                                 clock.power_w);
    }
    report.blocks = stored_shares(keys.each("blocks"));
    report.cell_types = stored_shares(keys.each("cell_types"));
    for (const Keys& item : keys.each("glitching_nets")) {
        GlitchingNet& net = report.glitching_nets.emplace_back();
        item("name", net.name)("toggles_per_op", net.toggles_per_op);
        item("glitches_per_op", net.glitches_per_op);
    }
    for (const Keys& item : keys.each("candidates"))
        report.candidates.push_back(stored_candidate(item));
    if (keys.has("pdk")) report.pdk = stored_pdk(keys.under("pdk"));
    return report;
}

} // namespace

std::optional<Report> read_report(const std::string& text) try {
    const Json json = Json::parse(text);
    if (json.at("report_version").get<int>() > report_version) return std::nullopt;
    return stored_report(json);
} catch (const Json::exception&) {
    return std::nullopt;
}

std::optional<PointFailure> read_point_failure(const std::string& text) try {
    const Json json = Json::parse(text);
    return PointFailure{json.at("error"), json.at("passing")};
} catch (const Json::exception&) {
    return std::nullopt;
}

} // namespace flmagen
