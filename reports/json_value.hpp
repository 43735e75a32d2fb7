// What the writer and the reader of JSON share.
#pragma once

#include "reports/report.hpp"

#include <nlohmann/json.hpp>

namespace flmagen {

using Json = nlohmann::ordered_json;

NLOHMANN_JSON_SERIALIZE_ENUM(Proof, {{Proof::none, "none"},
                                     {Proof::proved, "proved"},
                                     {Proof::timed_out, "timed-out"}})

inline void to_json(Json& json, WiresReport::Source source) { json = WiresReport{source}.name(); }
inline void from_json(const Json& json, WiresReport::Source& source) {
    for (std::size_t i = 0; i < WiresReport::names.size(); ++i)
        if (json.get<std::string>() == WiresReport::names[i])
            source = static_cast<WiresReport::Source>(i);
}

/// Absent for null, an array or an object.
inline Value value_in(const Json& json) {
    if (json.is_boolean()) return json.get<bool>();
    if (json.is_number_integer()) return json.get<std::int64_t>();
    if (json.is_number_float()) return json.get<double>();
    return json.is_string() ? Value(json.get<std::string>()) : Value();
}

} // namespace flmagen
