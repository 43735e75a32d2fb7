#include "reports/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace flmagen {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

TextRows cells_of(const Table& table, std::string (*text)(const Value&)) {
    TextRows rows = {table.columns};
    std::vector<std::vector<Value>> all = table.rows;
    if (!table.total.empty()) all.push_back(table.total);
    for (const std::vector<Value>& row : all) {
        std::ranges::transform(row, std::back_inserter(rows.emplace_back()), text);
        rows.back().resize(table.columns.size());
    }
    return rows;
}

bool holds_numbers(const Table& table, std::size_t column) {
    return std::ranges::any_of(table.rows, [&](const std::vector<Value>& row) {
        return column < row.size() && as_number(row[column]);
    });
}

std::string csv_text(const Value& value) {
    std::string text = exact_text(value);
    if (std::holds_alternative<std::string>(value) && text.find_first_of("=+-@\t\r") == 0)
        text.insert(0, "'");
    if (text.find_first_of("\",\r\n") == std::string::npos) return text;
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

std::string markdown_table(const Table& table) {
    std::string text = "## " + table.title + "\n\n";
    TextRows rows(1);
    std::ranges::transform(table.columns, std::back_inserter(rows[0]), with_symbols);
    std::ranges::move(table.typeset_cells(), std::back_inserter(rows));
    for (const std::vector<std::string>& row : rows) {
        for (const std::string& cell : row) text += "| " + cell + " ";
        text += "|\n";
        if (&row != rows.data()) continue;
        for (std::size_t column = 0; column < row.size(); ++column)
            text += holds_numbers(table, column) ? "|--:" : "|---";
        text += "|\n";
    }
    return text;
}

} // namespace

void Table::drop_empty_columns() {
    for (std::ptrdiff_t column = std::ssize(columns); column-- > 0;) {
        if (std::ranges::any_of(rows, [&](const auto& row) { return row[column].index() != 0; }))
            continue;
        columns.erase(columns.begin() + column);
        for (std::vector<Value>& row : rows) row.erase(row.begin() + column);
        if (!total.empty()) total.erase(total.begin() + column);
    }
}

TextRows Table::typeset_cells() const {
    constexpr int most_decimals = 6;
    constexpr double largest_plain = 1e7;
    TextRows cells = cells_of(*this, display);
    cells.erase(cells.begin());
    for (std::size_t column = 0; column < columns.size(); ++column) {
        std::vector<std::pair<std::size_t, double>> reals;
        double least = HUGE_VAL;
        double most = 0;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const std::vector<Value>& row = i < rows.size() ? rows[i] : total;
            const double* real = column < row.size() ? std::get_if<double>(&row[column]) : nullptr;
            if (real == nullptr || !std::isfinite(*real)) continue;
            reals.emplace_back(i, *real);
            most = std::max(most, std::abs(*real));
            if (*real != 0) least = std::min(least, std::abs(*real));
        }
        if (most == 0) continue;
        // Show four significant digits of the largest value. Add up to two more decimals towards
        // three significant digits of the smallest.
        const int fewest = 3 - static_cast<int>(std::floor(std::log10(most)));
        const int decimals = std::max(
            0, std::clamp(2 - static_cast<int>(std::floor(std::log10(least))), fewest, fewest + 2));
        const bool plain = fewest <= most_decimals && most < largest_plain;
        for (const auto& [i, real] : reals)
            cells[i][column] =
                plain
                    ? fmt::format("{:.{}f}",
                                  std::abs(real) < std::pow(10, -decimals) / 2 ? 0 : real, decimals)
                    : fmt::format("{:.3e}", real);
    }
    return cells;
}

std::string with_symbols(std::string label) {
    for (const auto& [plain, symbol] : {std::pair<std::string, std::string>(" um2", " µm²"),
                                        {" um ", " µm "},
                                        {"fF/um", "fF/µm"},
                                        {" +- ", " ± "}})
        for (std::size_t at = label.find(plain); at != std::string::npos;
             at = label.find(plain, at))
            label.replace(at, plain.size(), symbol);
    return label;
}

std::optional<PowerLaw> fit_power_law(const std::vector<Series::Point>& points) {
    std::vector<std::pair<double, double>> logs;
    for (const Series::Point& point : points)
        if (point.x > 0 && point.y > 0 && std::isfinite(point.x * point.y))
            logs.emplace_back(std::log(point.x), std::log(point.y));
    if (std::ranges::all_of(logs, [&](const auto& point) { return point.first == logs[0].first; }))
        return std::nullopt;
    const auto mean = [&](const auto& term) {
        double sum = 0;
        for (const auto& [x, y] : logs) sum += term(x, y);
        return sum / static_cast<double>(logs.size());
    };
    const double x_mean = mean([](double x, double) { return x; });
    const double exponent = mean([&](double x, double y) { return (x - x_mean) * y; }) /
                            mean([&](double x, double) { return (x - x_mean) * x; });
    return PowerLaw{std::exp(mean([&](double x, double y) { return y - exponent * x; })), exponent};
}

void Page::unify_styles() {
    std::map<std::string, std::size_t> styles;
    for (Part& part : parts)
        if (auto* plot = std::get_if<Plot>(&part))
            for (Series& series : plot->series)
                if (series.marked)
                    series.style = styles.try_emplace(series.name, styles.size()).first->second;
}

Series& Plot::operator[](const std::string& name) {
    const auto found = std::ranges::find(series, name, &Series::name);
    return found != series.end() ? *found : series.emplace_back(Series{name});
}

std::string with_separators(std::uint64_t number) {
    std::string text = std::to_string(number);
    for (std::size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, ",");
    return text;
}

std::string to_text(const Table& table) {
    const TextRows rows = cells_of(table, display);
    std::vector<std::string> lines(rows.size());
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        std::size_t width = 0;
        for (const auto& row : rows) width = std::max(width, row[column].size());
        const bool numbers = holds_numbers(table, column);
        for (std::size_t i = 0; i < rows.size(); ++i)
            lines[i] += numbers ? fmt::format("{:>{}}  ", rows[i][column], width)
                                : fmt::format("{:<{}}  ", rows[i][column], width);
    }
    std::string text = table.title.empty() ? "" : table.title + "\n";
    for (const std::string& line : lines)
        text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    return text;
}

std::string to_text(const Page& page) {
    std::string text = page.title + "\n";
    for (const Page::Part& part : page.parts) {
        if (const auto* paragraph = std::get_if<std::string>(&part))
            text += "\n" + *paragraph + "\n";
        if (const auto* table = std::get_if<Table>(&part)) text += "\n" + to_text(*table);
    }
    return text;
}

std::string to_csv(const Table& table) {
    TextRows rows = cells_of(table, csv_text);
    for (std::string& column : rows[0]) column = csv_text(column);
    std::string text;
    for (const std::vector<std::string>& row : rows)
        for (const std::string& cell : row) text += cell + (&cell == &row.back() ? "\n" : ",");
    return text;
}

std::string to_markdown(const Page& page, const std::string& stem) {
    std::string text = "# " + page.title + "\n";
    int pictures = 0;
    for (const Page::Part& part : page.parts)
        text += "\n" + std::visit(
                           [&]<class T>(const T& held) {
                               if constexpr (std::is_same_v<T, std::string>)
                                   return held + "\n";
                               else if constexpr (std::is_same_v<T, Table>)
                                   return markdown_table(held);
                               else
                                   return fmt::format("![{0}]({1}-{2}.svg)\n\n*{0}.*\n",
                                                      with_symbols(held.title), stem, ++pictures);
                           },
                           part);
    return text;
}

} // namespace flmagen
