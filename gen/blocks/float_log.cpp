#include "gen/blocks/float_log.hpp"

#include "gen/blocks/cut_heap.hpp"
#include "gen/blocks/rom.hpp"
#include "gen/blocks/shifters.hpp"
#include "gen/blocks/table_function.hpp"
#include "gen/blocks/unpacked.hpp"

namespace flmagen {
namespace {

/// The result's sign is known from the exponent, so the sums here have no sign bit. An x in [1/2,
/// 2) is called near. Logic that only a near x needs uses operand isolation: its inputs are held at
/// 0 for any other x, so it does not switch.
class FloatLogCircuit {
public:
    FloatLogCircuit(Builder& b, Choices& choices, const flma::FloatLogTables& tables, const Word& x)
        : b_(b), choices_(choices), tables_(tables), at_(tables.shape), layout_(at_.layout),
          fine_(at_.near_cut - at_.cut), sum_bits_(layout_.E - 1 + at_.cut), sum_(sum_bits_) {
        b_.begin_block(unpack_block());
        x_ = unpack(b_, layout_, x);
        field_ = resized(x_.exponent, layout_.E);
        negative_ = b_.both(!field_.back(), !all(b_, resized(field_, layout_.E - 1)));
        near_ = b_.both(!field_.back(), all(b_, slice(field_, 1, layout_.E - 2)));
    }

    Word build() { return packed(tables_.wide ? by_table_method(*tables_.wide) : by_one_table()); }

private:
    struct Entry {
        Word value;
        Word offset;
        Word code; ///< The reciprocal, as coded radix-4 digits.
    };

    Entry read_entry() {
        int digits = 0;
        for (const auto& entry : tables_.entries)
            digits = std::max(digits, static_cast<int>(entry.reciprocal.size()));
        const int offset_bits = at_.direct() ? 0 : at_.residual_cut() - at_.address + 1;
        const int code_at = at_.near_cut + offset_bits;
        RomContents contents{{}, code_at + 2 * digits};
        for (const auto& entry : tables_.entries) {
            const Integer code = padded_digit_code(entry.reciprocal, digits);
            contents.entries.emplace_back(
                entry.value | flma::low_bits(entry.offset, offset_bits) << at_.near_cut |
                code << code_at);
        }
        const Word difference =
            constant(contents.entries[0] ^ contents.entries.back(), contents.width);
        contents.entries.resize(std::size_t{1} << at_.address);

        b_.begin_block({"table", "Lookup table (ROM) of the significand's log"});
        const int below = layout_.F - at_.address;
        const Word address = shifted(x_.fraction, -below);
        Word word = rom(b_, choices_, "log.rom", address, contents);
        if (below > 0) {
            const Signal upper_half_of_first = b_.both(!any(b_, address), x_.fraction[below - 1]);
            for (std::size_t i = 0; i < word.size(); ++i)
                word[i] = b_.differ(word[i], b_.both(upper_half_of_first, difference[i]));
        }
        return {resized(word, at_.near_cut), slice(word, at_.near_cut, offset_bits),
                shifted(word, -code_at)};
    }

    Word residual(const Entry& entry) {
        b_.begin_block({"reduce", "Range reduction"});
        BitHeap heap(width_of(entry.offset));
        heap.add(entry.offset);
        add_digit_rows(b_, heap, with_sign(resized(x_.fraction, layout_.F - at_.address)),
                       entry.code, 0);
        return heap.sum(b_, choices_.adder("log.reduce"));
    }

    void add_cube(BitHeap& heap, const Word& r) {
        Integer used = 0;
        for (const Integer& cube : tables_.cubes) used |= cube;
        if (used == 0) return;
        const auto zeros = static_cast<int>(mpz_scan1(used.get_mpz_t(), 0));
        RomContents contents{{}, flma::bit_length(used) - zeros};
        for (const Integer& cube : tables_.cubes) contents.entries.emplace_back(cube >> zeros);
        const Word top = slice(r, width_of(r) - 1 - at_.cube_address, at_.cube_address);
        const Word cube = rom(b_, choices_, "log.cubes", inverted_if(b_, r.back(), top), contents);
        add_signed(heap, inverted_if(b_, r.back(), with_sign(cube)), zeros);
        heap.add({r.back()}, zeros);
    }

    /// Adds the series for ln(1 + r) to the sum, and returns the extra low bits that lie below the
    /// sum's last column.
    Word add_series(const Word& r, const Word& fine_value) {
        const Word short_r = shifted(r, at_.squared - at_.residual_cut());
        const int dropped = 2 * at_.squared - at_.cut;
        b_.begin_block({"near", "Extra precision for x near 1"});
        // The square's columns carry into a few bits above the cut, and the cube may reach there.
        BitHeap near(
            fine_ + 2 +
            std::max(flma::bit_length<std::int64_t>(at_.squared), at_.cut - 3 * at_.address));
        near.add(fine_value);
        near.add(gated(b_, near_, resized(r, std::max(0, at_.residual_cut() - at_.cut))),
                 at_.near_cut - at_.residual_cut());
        const Word isolated = gated(b_, near_, short_r);
        add_half_square(b_, near, isolated, dropped - fine_, 0, true, dropped);
        add_cube(near, isolated);
        const Word correction = near.sum(b_, choices_.adder("log.near"));

        b_.begin_block({"square", "Squarer (second-order term)"});
        add_signed(sum_, r, at_.cut - at_.residual_cut());
        add_half_square(b_, sum_, short_r, dropped, 0, true);
        sum_.add_multiple(!near_, tables_.far_offset);
        add_signed(sum_, shifted(correction, -fine_), 0);
        return resized(correction, fine_);
    }

    void add_exponent_table(const Word& address, const std::vector<Integer>& values) {
        RomContents contents{{}, sum_bits_};
        for (const Integer& value : values)
            contents.entries.push_back(flma::low_bits(value, sum_bits_));
        sum_.add(rom(b_, choices_, "exponent.rom", address, contents));
    }

    /// Adds the exponent's contribution to the sum, and returns the magnitude of the total.
    Word whole_sum() {
        b_.begin_block({"exponent", "Exponent term of the logarithm"});
        if (at_.direct() && layout_.base == flma::Base::two) {
            sum_.add(field_, at_.cut);
            sum_.add_constant(Integer(-layout_.bias()) << at_.cut);
        } else {
            add_exponent_table(resized(field_, at_.low_exponent_bits()), tables_.low_exponents);
            add_exponent_table(shifted(field_, -at_.low_exponent_bits()), tables_.high_exponents);
        }
        b_.begin_block({"sum", "Final adder (table values and series)"});
        return inverted_if(b_, negative_, sum_.sum(b_, choices_.adder("log.sum")));
    }

    /// This and by_table_method return the result's magnitude, with `near_cut` fractional bits.
    Word by_one_table() {
        const Entry entry = read_entry();
        sum_.add(shifted(entry.value, -fine_));
        Word fine = gated(b_, near_, resized(entry.value, fine_));
        if (!at_.direct()) fine = add_series(residual(entry), fine);
        const Word coarse = whole_sum();
        return concatenate({inverted_if(b_, b_.both(near_, negative_), fine), coarse});
    }

    Word by_table_method(const flma::Tables& wide) {
        sum_.add(table_function(b_, choices_, wide, x_.fraction).held);
        const Word coarse = whole_sum();

        b_.begin_block({"near", "Taylor series for x near 1"});
        const int bits = layout_.F + 1 - at_.series;
        const Word twice = select(b_, negative_, x_.fraction, shifted(x_.fraction, 1));
        const Word top = slice(twice, bits, at_.series);
        const Signal next_to_one =
            b_.both(near_, b_.mux(negative_, all(b_, resized(top, at_.series - 1)), !any(b_, top)));
        const Word z = gated(b_, next_to_one, concatenate({resized(twice, bits), {negative_}}));
        BitHeap series(at_.near_cut - at_.series + 1);
        add_signed(series, z, at_.near_cut - layout_.F - 1);
        add_half_square(b_, series, shifted(z, at_.squared - layout_.F - 1),
                        2 * at_.squared - at_.near_cut, 0, true);
        const Word small = inverted_if(b_, z.back(), series.sum(b_, choices_.adder("log.near")));
        Word magnitude = shifted(gated(b_, !next_to_one, coarse), fine_);
        for (std::size_t i = 0; i < small.size(); ++i)
            magnitude[i] = b_.either(magnitude[i], small[i]);
        return magnitude;
    }

    /// Multiplies a normalized number by log2 e. The returned signal is set if that raised its
    /// exponent.
    std::pair<Word, Signal> in_base_two(const Word& natural) {
        b_.begin_block({"scale", "Conversion to base 2 (times log2 e)"});
        const Word fraction = slice(natural, width_of(natural) - 1 - at_.scale_cut, at_.scale_cut);
        BitHeap heap(at_.scale_cut + 2);
        heap.add_constant(tables_.scale_offset);
        add_digit_rows(b_, heap, concatenate({fraction, {high, low}}), digit_code(tables_.scale),
                       -at_.scale_cut);
        const Word product = heap.sum(b_, choices_.adder("log.scale"));
        return {select(b_, product.back(), product, slice(product, -1, width_of(product))),
                product.back()};
    }

    Word packed(const Word& magnitude) {
        b_.begin_block({"normalize", "Normalization shifter"});
        // Apart from log(1) = 0, no result lies far below 2^-(F+1), which limits the normalization
        // shift.
        const int span = layout_.E + layout_.F + 1;
        const Normalized normal = normalize(b_, magnitude, choices_.fast("normalize"), span);
        const auto [significand, raised] =
            tables_.scale.empty() ? std::pair(normal.bits, low) : in_base_two(normal.bits);

        b_.begin_block(round_block());
        const int last = width_of(significand) - 1 - layout_.F;
        const Word fraction = increment(b_, choices_.adder("round"),
                                        slice(significand, last, layout_.F), significand[last - 1]);
        const int largest = layout_.bias() + layout_.E - 2;
        BitHeap exponent(std::max(layout_.E, width_of(normal.count)) + 2);
        exponent.add(inverted(normal.count));
        exponent.add_constant(largest + 1 - (1 << width_of(normal.count)));
        exponent.add({raised});
        exponent.add({fraction.back()});
        const Unpacked result{.negative = negative_,
                              .exponent = exponent.sum(b_, choices_.adder("exponents")),
                              .fraction = resized(fraction, layout_.F),
                              .zero = normal.zero,
                              .infinite = b_.either(x_.zero, x_.infinite),
                              .nan = b_.either(x_.nan, b_.both(x_.negative, !x_.zero))};
        return pack(b_, layout_, largest < span ? within_range(b_, layout_, result) : result);
    }

    Builder& b_;
    Choices& choices_;
    const flma::FloatLogTables& tables_;
    const flma::FloatLogShape& at_;
    flma::Layout layout_;
    int fine_;
    int sum_bits_;
    BitHeap sum_; ///< Has `at_.cut` fractional bits.
    Unpacked x_;
    Word field_;
    Signal negative_;
    Signal near_;
};

} // namespace

Word float_log(Builder& b, Choices& choices, const flma::FloatLogTables& tables, const Word& x) {
    return FloatLogCircuit(b, choices, tables, x).build();
}

} // namespace flmagen
