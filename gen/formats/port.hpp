// A port: its name and its format, how people write its values, and its place in a row of bits.
#pragma once

#include "gen/formats/fixed_format.hpp"
#include "netlist/sim/rows.hpp"

#include <string_view>

namespace flmagen {

/// One value for each port.
using Values = std::vector<Integer>;

struct PortSpec {
    PortSpec(std::string name, Format format)
        : name(std::move(name)), width(format->bits()), format(std::move(format)) {}
    /// A port of plain bits.
    PortSpec(std::string name, int width = 1) : PortSpec(std::move(name), integer_format(width)) {}

    std::string name;
    int width;
    Format format;
    bool optional = false; ///< An optional port is 0 if a user leaves it out.

    [[nodiscard]] PortSpec as_optional() const;
    [[nodiscard]] std::string hexadecimal(const Integer& bits) const;

    struct Reading {
        /// Why the user may have meant a different value.
        enum class Doubt {
            none,
            word_for_real,
            real_for_word,
            other_width,
            not_whole,
            overflow,
            underflow
        };
        Integer bits;
        Doubt doubt = Doubt::none;
        double real = std::nan(""); ///< The number that was written, unless it was a word.
    };
    /// Parses a value. 0x, 0b and Verilog's 8'hff give the raw word. A decimal is a word or a real
    /// number, depending on the format; `among_reals` says that the port's other values are real
    /// numbers. Throws InputError, with the cause, if the text is ambiguous or does not fit.
    [[nodiscard]] Reading read(std::string_view text, bool among_reals) const;
    /// The nearest word. Throws InputError, which quotes the text, if the format has none.
    [[nodiscard]] Integer nearest(const Real& number, std::string_view text) const;
    [[nodiscard]] Integer parse(std::string_view text) const { return read(text, false).bits; }
    /// The warning for a doubtful value: how it was read, and how to write the other meaning.
    [[nodiscard]] std::string explain(std::string_view text, const Reading& reading) const;
};

/// Whether the text is a decimal with a point or an exponent.
bool is_written_as_real(std::string_view text);
/// Whether the text starts as a value does, and so is no name or title.
bool looks_like_value(std::string_view text);

std::size_t total_width(const std::vector<PortSpec>& ports);
/// The ports' values lie end to end in a row.
void put_values(std::span<std::uint64_t> row, const std::vector<PortSpec>& ports,
                std::span<const Integer> values);
Values get_values(std::span<const std::uint64_t> row, const std::vector<PortSpec>& ports);
/// Packs `values`, which holds consecutive sets of one value for each port, into one row for each
/// set.
Rows rows_of_values(const std::vector<PortSpec>& ports, const Values& values);
/// Formats the values as "a = 0x01, b = 0x02".
std::string describe(const std::vector<PortSpec>& ports, const Values& values);

} // namespace flmagen
