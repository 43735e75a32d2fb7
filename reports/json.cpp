#include "reports/json.hpp"

#include "reports/json_value.hpp"
#include "reports/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace flmagen {
namespace {

std::string dump(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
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

/// Writes the keys of one object, as keys.hpp lists them.
class KeyWriter {
public:
    template <class T>
    void operator()(const std::string& key, const T& field) {
        json[key] = field;
    }
    template <class T>
    void operator()(const std::string& key, const std::optional<T>& field) {
        if (field) json[key] = *field;
    }
    void operator()(const std::string& key, const Fields& fields) { json[key] = object_of(fields); }
    void when(bool wanted, const char* key, const auto& field) {
        if (wanted) (*this)(key, field);
    }
    template <class T>
    void filled(const char* key, const T& field) {
        when(field != T(), key, field);
    }
    void derived(const std::string& key, const auto& value) { (*this)(key, value); }

    static bool has(const char* /*key*/, const auto& field) { return field.has_value(); }
    void group(const char* key, bool wanted, const auto& list) {
        if (!wanted) return;
        KeyWriter inner;
        list(inner);
        json[key] = std::move(inner.json);
    }
    void object(const char* key, const auto& field, const auto& list) {
        if (field) group(key, true, [&](KeyWriter& inner) { list(inner, *field); });
    }
    void each(const char* key, const auto& items, const auto& list) {
        for (const auto& item : items) {
            KeyWriter inner;
            list(inner, item);
            json[key].push_back(std::move(inner.json));
        }
    }

    Json json = Json::object();
};

Json report_json(const Report& report) {
    KeyWriter writer;
    report_keys::whole(writer, report);
    return std::move(writer.json);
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
    if (report.proof != Proof::none)
        lines.emplace_back(report.proof == Proof::proved
                               ? "mapped netlist proved equal to the generated one"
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

namespace {

// NOLINTNEXTLINE(misc-no-recursion): a report is three objects deep.
void add_scalars(Fields& fields, const std::string& prefix, const Json& object) {
    for (const auto& [key, value] : object.items()) {
        if (value.is_primitive()) fields.add(prefix + key, value_in(value));
        if (value.is_object()) add_scalars(fields, prefix + key + ".", value);
    }
}

} // namespace

Fields scalar_keys(const Report& report) {
    Json json = report_json(report);
    json.erase("parameters");
    json.erase("cells");
    Fields fields;
    add_scalars(fields, "", json);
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
