// Opens stored reports. Keys that are derived from others are left to be derived again.
#include "reports/json_value.hpp"
#include "reports/keys.hpp"

namespace flmagen {
namespace {

/// Reads the keys of one object, as keys.hpp lists them. An absent one leaves its field as it is.
class KeyReader {
public:
    explicit KeyReader(const Json& json) : json_(json) {}

    template <class T>
    void operator()(const char* key, T& field) const {
        if (holds(key)) json_.at(key).get_to(field);
    }
    template <class T>
    void operator()(const char* key, std::optional<T>& field) const {
        if (holds(key)) (*this)(key, field.emplace());
    }
    void operator()(const char* key, Fields& fields) const {
        for (const auto& item : json_.at(key).items())
            fields.add(item.key(), value_in(item.value()));
    }
    void when(bool /*wanted*/, const char* key, auto& field) const { (*this)(key, field); }
    void filled(const char* key, auto& field) const { (*this)(key, field); }
    void derived(const std::string& /*key*/, const auto& /*value*/) const {}

    bool has(const char* key, auto& field) const {
        if (holds(key)) field.emplace();
        return holds(key);
    }
    void group(const char* key, bool /*wanted*/, const auto& list) const {
        if (!holds(key)) return;
        const KeyReader inner(json_.at(key));
        list(inner);
    }
    void object(const char* key, auto& field, const auto& list) const {
        group(key, true, [&](const KeyReader& inner) { list(inner, field.emplace()); });
    }
    void each(const char* key, auto& items, const auto& list) const {
        if (!holds(key)) return;
        for (const Json& item : json_.at(key)) {
            const KeyReader inner(item);
            list(inner, items.emplace_back());
        }
    }

private:
    [[nodiscard]] bool holds(const char* key) const {
        return json_.contains(key) && !json_.at(key).is_null();
    }

    const Json& json_;
};

/// Adds the keys that releases 79742e3 and eebe4e6 did not write, by inferring them from the keys
/// that they did.
void migrate(Json& json) {
    if (json.contains("accuracy") && json["accuracy"].contains("rms_error"))
        json["accuracy"]["of_vectors"] = true;
    if (!json.contains("verification") || json["verification"].contains("proof")) return;
    Json& verification = json["verification"];
    // In those releases, only the summary distinguishes a proof that timed out from no proof.
    if (verification.value("proved", false))
        verification["proof"] = Proof::proved;
    else if (verification.value("summary", "").ends_with("nothing is proved"))
        verification["proof"] = Proof::timed_out;
}

} // namespace

std::optional<Report> read_report(const std::string& text) try {
    Json json = Json::parse(text);
    if (json.at("report_version").get<int>() > report_version) return std::nullopt;
    migrate(json);
    Report report;
    const KeyReader reader(json);
    report_keys::whole(reader, report);
    return report;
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
