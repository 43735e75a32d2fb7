#include "gen/formats/port.hpp"

#include "base/text.hpp"
#include "gen/formats/row_fields.hpp"

#include <fmt/format.h>

namespace flmagen {

PortSpec PortSpec::as_optional() const {
    PortSpec port = *this;
    port.optional = true;
    return port;
}

std::string PortSpec::hexadecimal(const Integer& bits) const {
    return fmt::format("0x{:0>{}}", bits.get_str(16), (width + 3) / 4);
}

std::size_t total_width(const std::vector<PortSpec>& ports) {
    std::size_t width = 0;
    for (const PortSpec& port : ports) width += port.width;
    return width;
}

void put_values(std::span<std::uint64_t> row, const std::vector<PortSpec>& ports,
                std::span<const Integer> values) {
    std::ranges::fill(row, 0);
    std::size_t offset = 0;
    for (std::size_t port = 0; port < ports.size(); offset += ports[port++].width)
        write_field(row, offset, values[port]);
}

Values get_values(std::span<const std::uint64_t> row, const std::vector<PortSpec>& ports) {
    Values values(ports.size());
    std::size_t offset = 0;
    for (std::size_t port = 0; port < ports.size(); offset += ports[port++].width)
        values[port] = read_field<Integer>(row, offset, ports[port].width);
    return values;
}

Rows rows_of_values(const std::vector<PortSpec>& ports, const Values& values) {
    Rows rows(total_width(ports), values.size() / ports.size());
    for (std::size_t row = 0; row < rows.size(); ++row)
        put_values(rows[row], ports, std::span(values).subspan(row * ports.size()));
    return rows;
}

std::string describe(const std::vector<PortSpec>& ports, const Values& values) {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < ports.size(); ++i)
        parts.push_back(ports[i].name + " = " + ports[i].hexadecimal(values[i]));
    return join(parts, ", ");
}

} // namespace flmagen
