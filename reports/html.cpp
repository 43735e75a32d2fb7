#include "reports/html.hpp"

#include "reports/svg.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

constexpr const char* page_style = R"(
body { font: 15px/1.45 sans-serif; color: #222; background: #fff; max-width: 70em; margin: 2em auto; padding: 0 1em; }
h2 { font-size: 1.1em; margin: 1.6em 0 .4em; }
div { overflow-x: auto; }
figure { display: inline-table; vertical-align: top; margin: 1em 2em 1em 0; }
figcaption { display: table-caption; caption-side: bottom; color: #555; font-style: italic; }
svg { display: block; max-width: min(70em, 100vw - 3em); height: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25em .7em; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top; }
td[data-number] { text-align: right; white-space: nowrap; }
th[data-numbers] { text-align: right; }
tfoot td { font-weight: bold; border-top: 2px solid #999; }
dl { display: flex; flex-wrap: wrap; gap: 1em; margin: 1.2em 0; }
dl div { border: 1px solid #ddd; border-radius: 6px; padding: .6em 1.1em; }
dt { color: #555; }
dd { margin: 0; font-size: 1.5em; }
p { overflow-wrap: anywhere; }
th { background: #f3f3f3; cursor: pointer; }
th[aria-sort=ascending]::after { content: " \25b2"; }
th[aria-sort=descending]::after { content: " \25bc"; }
)";

constexpr const char* sorting_script = R"(
for (const head of document.querySelectorAll("th")) {
  head.onkeydown = (event) => event.key === "Enter" && head.click();
  head.onclick = () => {
    const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of head.parentNode.cells) other.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const body = head.closest("table").tBodies[0];
    const order = (a, b) => (a.textContent === "") - (b.textContent === "") ||
      sign * (a.dataset.number - b.dataset.number ||
              a.textContent.localeCompare(b.textContent, "en", { numeric: true }));
    body.append(...[...body.rows].sort((a, b) => order(a.cells[head.cellIndex], b.cells[head.cellIndex])));
  };
}
)";

std::string html_of(const std::string& paragraph) {
    return "<p>" + escape_markup(paragraph) + "</p>\n";
}
std::string html_of(const auto& picture) {
    return fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", to_svg(picture),
                       escape_markup(with_symbols(picture.title)));
}

std::string html_of(const Table& table) {
    std::string html = "<h2>" + escape_markup(table.title) + "</h2>\n<div><table><thead><tr>";
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        const bool numbers = !table.rows.empty() && column < table.rows[0].size() &&
                             as_number(table.rows[0][column]);
        html += fmt::format("<th tabindex=\"0\"{}>{}</th>", numbers ? " data-numbers" : "",
                            escape_markup(with_symbols(table.columns[column])));
    }
    html += "</tr></thead><tbody>\n";
    const std::vector<std::vector<std::string>> cells = table.typeset_cells();
    for (std::size_t i = 0; i < cells.size(); ++i) {
        std::vector<Value> row = i < table.rows.size() ? table.rows[i] : table.total;
        row.resize(table.columns.size());
        html += i < table.rows.size() ? "<tr>" : "</tbody><tfoot><tr>";
        for (std::size_t column = 0; column < row.size(); ++column)
            html += fmt::format(
                "<td{}>{}</td>",
                as_number(row[column]) ? " data-number=\"" + exact_text(row[column]) + "\"" : "",
                escape_markup(cells[i][column]));
        html += "</tr>\n";
    }
    return html + (table.total.empty() ? "</tbody>" : "</tfoot>") + "</table></div>\n";
}

} // namespace

std::string to_html(const Page& page) {
    std::string body;
    for (const auto& [name, value] : page.key_figures)
        body += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", escape_markup(name),
                            escape_markup(with_symbols(value)));
    if (!body.empty()) body = "<dl>" + body + "</dl>\n";
    for (const Page::Part& part : page.parts)
        body += std::visit([](const auto& held) { return html_of(held); }, part);
    return fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                       "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                       "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n"
                       "<h1>{0}</h1>\n{2}<script>{3}</script>\n</body>\n</html>\n",
                       escape_markup(page.title), page_style, body, sorting_script);
}

} // namespace flmagen
