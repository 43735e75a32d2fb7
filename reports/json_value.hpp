// What the writer and the reader of JSON share.
#pragma once

#include "reports/value.hpp"

#include <nlohmann/json.hpp>

namespace flmagen {

using Json = nlohmann::ordered_json;

/// Absent for null, an array or an object.
inline Value value_in(const Json& json) {
    if (json.is_boolean()) return json.get<bool>();
    if (json.is_number_integer()) return json.get<std::int64_t>();
    if (json.is_number_float()) return json.get<double>();
    return json.is_string() ? Value(json.get<std::string>()) : Value();
}

} // namespace flmagen
