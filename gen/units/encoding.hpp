// What a port's bits mean, and how people write them.
#pragma once

#include "flma/floating.hpp"
#include "flma/real.hpp"
#include "netlist/sim/rows.hpp"

#include <string>
#include <string_view>

namespace flmagen {

using flma::Integer;
/// One for each port.
using Values = std::vector<Integer>;

struct PortSpec {
    enum class Kind { plain, fixed, floating, logarithmic };

    std::string name;
    int width = 1;
    Kind kind = Kind::plain;
    flma::Layout layout{}; ///< For a fixed-point port, F is the number of fractional bits.
    bool hidden_one = false;
    bool is_signed = false;
    bool optional = false; ///< 0 if it is left out.

    static PortSpec fixed(std::string name, int width, int fraction_bits, bool hidden_one = false);
    static PortSpec word(std::string name, flma::Layout layout, bool logarithmic);

    [[nodiscard]] bool holds_reals() const {
        return kind == Kind::floating || kind == Kind::logarithmic;
    }
    [[nodiscard]] flma::Real value(const Integer& bits) const;
    /// The nearest word. A fixed-point one may be out of the port's range.
    [[nodiscard]] Integer nearest(const flma::Real& value) const;
    [[nodiscard]] std::string hexadecimal(const Integer& bits) const;
    /// With digits enough to tell the word from its neighbours.
    [[nodiscard]] std::string decimal(const Integer& bits) const;

    /// 0x, 0b and Verilog's 8'hff are words. A decimal is a real number on a float, log or signed
    /// port, and on another fixed-point one if it has a point or `reals` is set; else it is a word.
    /// Throws InputError, with the cause, for what is ambiguous or does not fit.
    [[nodiscard]] Integer parse(std::string_view text, bool reals = false) const {
        return read(text, reals).bits;
    }

    struct Reading {
        /// Why the writer may have meant something else.
        enum class Doubt { none, word_for_real, real_for_word, overflow, underflow };
        Integer bits;
        Doubt doubt = Doubt::none;
    };
    [[nodiscard]] Reading read(std::string_view text, bool reals) const;
    /// How a doubtful value was read, and how to write the other one.
    [[nodiscard]] std::string explain(std::string_view text, const Reading& reading) const;
};

/// Whether the text is a decimal with a point or an exponent.
bool is_written_as_real(std::string_view text);

std::size_t total_width(const std::vector<PortSpec>& ports);
/// The ports' values lie end to end in a row.
void put_values(std::span<std::uint64_t> row, const std::vector<PortSpec>& ports,
                const Values& values);
Values get_values(std::span<const std::uint64_t> row, const std::vector<PortSpec>& ports);
/// "a = 0x01, b = 0x02"
std::string describe(const std::vector<PortSpec>& ports, const Values& values);

} // namespace flmagen
