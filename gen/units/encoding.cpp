#include "gen/units/encoding.hpp"

#include "base/text.hpp"
#include "flma/conversion.hpp"

namespace flmagen {
namespace {

/// A wider fixed-point value is printed with the digits of this many bits.
constexpr int max_printed_bits = 330;

/// Enough to tell values of so many bits apart; log10(2) is 0.30103.
int decimal_digits(int bits) { return bits * 30103 / 100000 + 2; }

} // namespace

PortSpec PortSpec::fixed(std::string name, int width, int fraction_bits, bool hidden_one) {
    return {std::move(name), width, Kind::fixed, {0, fraction_bits}, hidden_one};
}

PortSpec PortSpec::word(std::string name, flma::Layout layout, bool logarithmic) {
    return {std::move(name), layout.bits(), logarithmic ? Kind::logarithmic : Kind::floating,
            layout};
}

flma::Real PortSpec::value(const Integer& bits) const {
    if (kind == Kind::floating) return flma::float_value(layout, bits);
    if (kind == Kind::logarithmic) return flma::log_value(layout, bits);
    Integer whole = bits;
    if (hidden_one) whole += flma::power_of_two(layout.F);
    if (is_signed && flma::bit(bits, width - 1)) whole -= flma::power_of_two(width);
    return ldexp(flma::Real(whole, width + 2), kind == Kind::fixed ? -layout.F : 0);
}

Integer PortSpec::nearest(const flma::Real& value) const {
    if (kind == Kind::floating) return flma::float_word(layout, value);
    if (kind == Kind::logarithmic) return flma::log_word(layout, value);
    if (value.is_nan() || value.is_infinite() ||
        (!value.is_zero() && value.exponent() + layout.F > width + 1))
        return -1;
    Integer bits =
        ldexp(value, layout.F).nearest() - (hidden_one ? flma::power_of_two(layout.F) : Integer(0));
    if (!is_signed) return bits;
    const Integer half = flma::power_of_two(width - 1);
    return bits >= half || bits < -half ? Integer(-1) : flma::low_bits(bits, width);
}

std::string PortSpec::hexadecimal(const Integer& bits) const {
    return fmt::format("0x{:0>{}}", bits.get_str(16), (width + 3) / 4);
}

std::string PortSpec::decimal(const Integer& bits) const {
    if (kind == Kind::plain) return bits.get_str();
    return value(bits).to_string(
        decimal_digits(holds_reals() ? layout.F + 1 : std::min(width + 1, max_printed_bits)));
}

std::size_t total_width(const std::vector<PortSpec>& ports) {
    std::size_t width = 0;
    for (const PortSpec& port : ports) width += port.width;
    return width;
}

void put_values(std::span<std::uint64_t> row, const std::vector<PortSpec>& ports,
                const Values& values) {
    std::ranges::fill(row, 0);
    std::size_t offset = 0;
    for (std::size_t port = 0; port < ports.size(); offset += ports[port++].width)
        for (std::size_t i = 0, at = offset / 64; i < mpz_size(values[port].get_mpz_t());
             ++i, ++at) {
            const std::uint64_t limb =
                mpz_getlimbn(values[port].get_mpz_t(), static_cast<mp_size_t>(i));
            row[at] |= limb << offset % 64;
            if (offset % 64 != 0 && at + 1 < row.size()) row[at + 1] |= limb >> (64 - offset % 64);
        }
}

Values get_values(std::span<const std::uint64_t> row, const std::vector<PortSpec>& ports) {
    Integer rest;
    mpz_import(rest.get_mpz_t(), row.size(), -1, sizeof(std::uint64_t), 0, 0, row.data());
    Values values;
    for (const PortSpec& port : ports) {
        values.push_back(flma::low_bits(rest, port.width));
        rest >>= port.width;
    }
    return values;
}

std::string describe(const std::vector<PortSpec>& ports, const Values& values) {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < ports.size(); ++i)
        parts.push_back(ports[i].name + " = " + ports[i].hexadecimal(values[i]));
    return join(parts, ", ");
}

} // namespace flmagen
