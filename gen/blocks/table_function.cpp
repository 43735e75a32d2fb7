#include "gen/blocks/table_function.hpp"

#include "gen/blocks/cut_heap.hpp"
#include "gen/blocks/rom.hpp"

namespace flmagen {
namespace {

using Entry = flma::TableEntry<Integer>;
using Stage = flma::TableStage<Integer>;

/// The final sum's integer bits, enough for the worst parameters. Unused ones are removed as dead
/// logic.
constexpr int last_sum_integer_bits = 8;

/// A table's entry, and the part of the residual below its address.
struct Reading {
    Word code; ///< The multiplier, as coded radix-4 digits.
    Word offset;
    Word value; ///< In two's complement.
    Signal doubled;
    Word rest;
};

class TableCircuit {
public:
    TableCircuit(Builder& b, Choices& choices, const flma::Tables& tables)
        : b_(b), choices_(choices), tables_(tables), at_(tables.shape),
          exp_(at_.function == flma::Function::exp), last_(at_.cut + last_sum_integer_bits) {}

    TableResult build(const Word& x) {
        const Reading first = read(0, x, at_.x_bits);
        if (at_.reductions == 0) {
            b_.begin_block({"slope", "Linear term and final adder"});
            add_signed(last_, first.value, 0);
            add_digit_rows(b_, last_, with_sign(first.rest), first.code,
                           at_.cut - at_.x_bits - at_.multiplier);
        } else {
            exp_ ? exponential(first) : logarithm(first);
        }
        return {held(shifted(last_.sum(b_, adder("sum")), at_.y_bits - at_.cut)), first.doubled};
    }

private:
    [[nodiscard]] std::string choice(const std::string& name) const {
        return (exp_ ? "exp." : "log.") + name;
    }
    Adder adder(const std::string& name) { return choices_.adder(choice(name)); }
    void begin(const std::string& name, std::size_t k, const std::string& description) {
        b_.begin_block({name + std::to_string(k + 1), description});
    }

    Reading read(std::size_t k, const Word& residual, int bits) {
        const Stage& stage = tables_.stages[k];
        int digits = 0;
        int value_bits = 1;
        for (const Entry& entry : stage.entries) {
            digits = std::max(digits, static_cast<int>(entry.digits.size()));
            value_bits = std::max(value_bits,
                                  1 + flma::bit_length<Integer>(
                                          entry.value < 0 ? Integer(~entry.value) : entry.value));
        }
        const int offset_at = value_bits;
        const int code_at = offset_at + stage.residual_bits;
        RomContents contents{{}, code_at + 2 * digits + 1, stage.first};
        for (const Entry& entry : stage.entries)
            contents.entries.emplace_back(flma::low_bits(entry.value, value_bits) |
                                          flma::low_bits(entry.offset, stage.residual_bits)
                                              << offset_at |
                                          padded_digit_code(entry.digits, digits) << code_at |
                                          Integer(int{entry.doubled}) << (contents.width - 1));
        begin("table", k, "Lookup table (ROM)");
        const int below = bits - stage.reach;
        const Word whole =
            k == 0 ? residual : sign_extended(residual, std::max(width_of(residual), below + 1));
        const Word word = rom(b_, choices_, choice(k == 0 ? "rom" : "later_roms"),
                              shifted(whole, -below), contents);
        return {slice(word, code_at, 2 * digits), slice(word, offset_at, stage.residual_bits),
                resized(word, value_bits), word.back(), resized(whole, below)};
    }

    /// Range reduction by table k. Returns the new residual.
    Word reduced(std::size_t k, const Reading& entry) {
        begin("reduce", k, "Range reduction");
        BitHeap heap(width_of(entry.offset));
        heap.add(entry.offset);
        const Word rest = with_sign(entry.rest);
        const int shift = k == 0 ? at_.inner_cut - at_.x_bits : 0;
        if (!exp_)
            add_digit_rows(b_, heap, rest, entry.code, shift - tables_.stages[k].multiplier_bits);
        if (k > 0 || (exp_ && at_.base == flma::Base::e))
            add_signed(heap, rest, shift);
        else if (exp_)
            add_digit_rows(b_, heap, rest, digit_code(tables_.scale), shift - tables_.scale_bits);
        return heap.sum(b_, adder("reduce"));
    }

    /// Does every range reduction. Returns the entry read from each table, and the final residual.
    std::pair<std::vector<Reading>, Word> reductions(const Reading& first) {
        std::vector<Reading> entries = {first};
        Word residual = reduced(0, first);
        for (std::size_t k = 1; k < tables_.stages.size(); ++k) {
            b_.prefer_cut();
            entries.push_back(read(k, residual, at_.inner_cut));
            residual = reduced(k, entries.back());
        }
        b_.begin_block({"square", "Squarer (second-order term)"});
        return {entries, residual};
    }

    /// The series r + r^2 / 2 for exp, or r - r^2 / 2 for log, with `square_cut` fractional bits.
    Word tail(const Word& residual) {
        BitHeap heap(tables_.tail_bits);
        add_signed(heap, residual, at_.square_cut - at_.inner_cut);
        add_half_square(b_, heap, residual, 2 * at_.inner_cut - at_.square_cut, 0, !exp_);
        return heap.sum(b_, adder("square"));
    }

    /// Adds m + m * factor to the heap, where m is the multiplier that table k gives as `code`.
    void multiply(BitHeap& heap, int cut, std::size_t k, const Word& code, const Word& factor,
                  int factor_cut) {
        const int bits = tables_.stages[k].multiplier_bits;
        b_.prefer_cut();
        begin("multiply", k, "Multiplication by the table value");
        heap.add(code, cut - bits);
        heap.add_constant(-digit_code_excess(width_of(code) / 2) << (cut - bits));
        add_digit_rows(b_, heap, factor, code, cut - factor_cut - bits);
    }

    void exponential(const Reading& first) {
        const auto [entries, residual] = reductions(first);
        Word factor = tail(residual);
        int factor_cut = at_.square_cut;
        for (std::size_t k = entries.size() - 1; k > 0; --k, factor_cut = at_.inner_cut) {
            BitHeap heap(tables_.stages[k - 1].factor_bits);
            multiply(heap, at_.inner_cut, k, entries[k].code, factor, factor_cut);
            add_signed(heap, factor, at_.inner_cut - factor_cut);
            factor = heap.sum(b_, adder("multiply"));
        }
        multiply(last_, at_.cut, 0, first.code, factor, factor_cut);
        last_.add_constant(flma::power_of_two(std::max(0, at_.cut - at_.y_bits)) >> 1);
    }

    void logarithm(const Reading& first) {
        const auto [entries, residual] = reductions(first);
        if (at_.base == flma::Base::e) {
            add_signed(last_, residual, at_.cut - at_.inner_cut);
            add_half_square(b_, last_, residual, 2 * at_.inner_cut - at_.square_cut,
                            at_.cut - at_.square_cut, true);
        } else {
            const Word natural = tail(residual);
            b_.begin_block({"scale", "Conversion to base 2 (times log2 e)"});
            add_digit_rows(b_, last_, natural, digit_code(tables_.scale),
                           at_.cut - at_.square_cut - tables_.scale_bits);
        }
        b_.begin_block({"sum", "Final adder (table values and series)"});
        for (const Reading& entry : entries) add_signed(last_, entry.value, 0);
    }

    Word held(const Word& sum) {
        if (at_.midpoints) return resized(sum, at_.y_bits + 2);
        const int bits = at_.y_bits + int{exp_} + int{at_.extended};
        const Signal negative = tables_.underflows ? sum.back() : low;
        const Signal below = exp_ && tables_.underflows
                                 ? b_.either(negative, !any(b_, shifted(sum, -at_.y_bits)))
                                 : negative;
        const Signal above = tables_.overflows ? any(b_, shifted(sum, -bits)) : low;
        Word result = gated(b_, !below, set_if(b_, above, resized(sum, bits)));
        if (exp_) result[at_.y_bits] = at_.extended ? b_.either(result[at_.y_bits], below) : high;
        return result;
    }

    Builder& b_;
    Choices& choices_;
    const flma::Tables& tables_;
    const flma::TableShape& at_;
    bool exp_;
    BitHeap last_;
};

} // namespace

TableResult table_function(Builder& b, Choices& choices, const flma::Tables& tables,
                           const Word& x) {
    return TableCircuit(b, choices, tables).build(x);
}

} // namespace flmagen
