#include "record.hpp"

#include "reports/json_value.hpp"

#include <cmath>

namespace flmagen::test {
namespace {

void flatten_into(const Json& json, const std::string& key, Record& record) {
    if (!json.is_structured()) return record.add(key, value_in(json));
    for (const auto& item : json.items())
        flatten_into(item.value(), key.empty() ? item.key() : key + "." + item.key(), record);
}

} // namespace

Record read_record(const std::string& json) {
    Record record;
    if (const Json parsed = Json::parse(json, nullptr, false); parsed.is_object())
        flatten_into(parsed, "", record);
    return record;
}

double Record::number(const std::string& key) const {
    return as_number((*this)[key]).value_or(std::nan(""));
}

Record Record::under(const std::string& key) const {
    Record part;
    const std::string prefix = key + ".";
    for (const auto& [name, value] : entries)
        if (name.starts_with(prefix)) part.entries.emplace_back(name.substr(prefix.size()), value);
    return part;
}

std::vector<Record> Record::array(const std::string& key) const {
    std::vector<Record> items;
    for (const auto& [name, value] : under(key).entries) {
        const std::size_t dot = std::min(name.find('.'), name.size());
        if (name.substr(0, dot) == std::to_string(items.size())) items.emplace_back();
        if (!items.empty())
            items.back().entries.emplace_back(name.substr(std::min(dot + 1, name.size())), value);
    }
    return items;
}

std::string warnings_of(const Record& report) {
    std::string all;
    for (const auto& entry : report.under("warnings").entries) all += display(entry.second) + "\n";
    return all;
}

} // namespace flmagen::test
