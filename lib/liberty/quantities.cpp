#include "liberty/quantities.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace flmagen::liberty {
namespace {

constexpr double largest_quantity = 1e15;

} // namespace

Quantities::Quantities(const Statement& library, std::string file) : file_(std::move(file)) {
    ps = unit(library, "time_unit", 's', -12, ps);
    if (library.find("capacitive_load_unit") == nullptr)
        at(library).refuse("the library gives no capacitive_load_unit");
    ff = unit(library, "capacitive_load_unit", 'f', -15, ff);
    volts = unit(library, "voltage_unit", 'v', 0, volts);
    pw = unit(library, "leakage_power_unit", 'w', -12, pw);
    for (const Statement& child : library.children) {
        if (child.name == "lu_table_template") timing_templates_[child.value()] = &child;
        if (child.name == "power_lut_template") power_templates_[child.value()] = &child;
    }
}

double Quantities::unit(const Statement& library, std::string_view name, char symbol,
                        int wanted_exponent, double absent) const {
    const Statement* statement = library.find(name);
    if (statement == nullptr) return absent;
    std::string text;
    for (const std::string_view value : statement->values) text += lower_case(value);
    std::erase(text, ' ');
    constexpr std::string_view prefixes = "munpf";
    if (text.size() >= 2 && text.back() == symbol) {
        const std::size_t prefix = prefixes.find(text[text.size() - 2]);
        const bool plain = prefix == std::string_view::npos;
        const int exponent = plain ? 0 : -3 * static_cast<int>(prefix + 1);
        const auto count = to_real(text.substr(0, text.size() - (plain ? 1 : 2)));
        if (count && *count > 0) return *count * std::pow(10.0, exponent - wanted_exponent);
    }
    at(*statement).refuse("{} is no unit that {} can have", quote(text), name);
}

std::vector<float> Quantities::numbers(const Statement& list, double scale) const {
    std::vector<float> result;
    for (const std::string_view text : list.values) {
        const char* end = text.data() + text.size();
        for (const char* next = text.data(); next < end;) {
            if (is_space(*next) || *next == ',' || *next == '\\' || *next == '+') {
                ++next;
                continue;
            }
            double value = 0;
            const auto parsed = std::from_chars(next, end, value);
            if (parsed.ec != std::errc() || !(std::abs(value * scale) < largest_quantity))
                at(list).refuse("{} in {} is not a number in range",
                                quote(std::string_view(next, std::min(end, next + 20))), list.name);
            result.push_back(static_cast<float>(value * scale));
            next = parsed.ptr;
        }
    }
    return result;
}

float Quantities::number(const Statement& group, std::string_view child, double scale,
                         float absent) const {
    const Statement* found = group.find(child);
    if (found == nullptr) return absent;
    const std::vector<float> values = numbers(*found, scale);
    if (values.size() != 1) at(*found).refuse("{} must be one number", child);
    if (scale == 0 && numbers(*found, 1)[0] != 0)
        at(*found).refuse("the library gives leakage but no leakage_power_unit");
    return values[0];
}

Table Quantities::table(const Statement& group, std::string_view child, double scale,
                        std::set<std::string>& ignored) const {
    const Statement* source = group.find(child);
    if (source == nullptr) return {};
    const Statement* values = source->find("values");
    if (values == nullptr) at(*source).refuse("the table {} has no values", child);
    const std::vector<float> given = numbers(*values, scale);
    const bool power = child.ends_with("power");
    const auto& templates = power ? power_templates_ : timing_templates_;
    const auto shape = templates.find(source->value());
    if (shape == templates.end() && given.size() != 1) {
        if ((power ? timing_templates_ : power_templates_).contains(source->value()))
            at(*source).refuse("the table template {} is of the wrong kind: {} needs a {}",
                               quote(source->value()), child,
                               power ? "power_lut_template, and not an lu_table_template"
                                     : "lu_table_template, and not a power_lut_template");
        at(*source).refuse("the table template {} is not defined", quote(source->value()));
    }

    Table result;
    std::optional<std::size_t> row_stride;
    std::optional<std::size_t> column_stride;
    std::size_t stride = 1;
    for (const std::string axis : {"3", "2", "1"}) { // the last runs fastest
        const std::string_view variable =
            shape == templates.end() ? "" : shape->second->text("variable_" + axis);
        if (variable.empty()) continue;
        const Statement* index = source->find("index_" + axis);
        if (index == nullptr) index = shape->second->find("index_" + axis);
        if (index == nullptr) at(*source).refuse("the table {} lacks index_{}", child, axis);
        const bool load = variable == "total_output_net_capacitance";
        const std::vector<float> points = numbers(*index, load ? ff : ps);
        if (points.empty() ||
            std::ranges::adjacent_find(points, std::greater_equal()) != points.end())
            at(*index).refuse("a table's index must rise");
        if (load && points[0] < 0) at(*index).refuse("a table's index has a negative capacitance");
        if (!column_stride && (load || variable == "constrained_pin_transition")) {
            result.columns = points;
            column_stride = stride;
        } else if (!row_stride &&
                   (variable == "input_net_transition" || variable == "input_transition_time" ||
                    variable == "related_pin_transition")) {
            result.rows = points;
            row_stride = stride;
        } else {
            for (std::size_t i = 0; i < given.size(); ++i)
                if (given[i] != given[i - i / stride % points.size() * stride])
                    ignored.emplace(variable);
        }
        stride = std::min(stride * points.size(), max_file_bytes);
    }
    if (given.size() != stride)
        at(*values).refuse("the table has {} values where its indices call for {}", given.size(),
                           stride);
    result.values.reserve(result.rows.size() * result.columns.size());
    for (std::size_t row = 0; row < result.rows.size(); ++row)
        for (std::size_t column = 0; column < result.columns.size(); ++column)
            result.values.push_back(
                given[row * row_stride.value_or(0) + column * column_stride.value_or(0)]);
    return result;
}

} // namespace flmagen::liberty
