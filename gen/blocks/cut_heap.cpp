#include "gen/blocks/cut_heap.hpp"

namespace flmagen {

void add_signed(BitHeap& heap, const Word& word, int shift) {
    const int top = width_of(word) - 1;
    heap.add(shifted(resized(word, top), std::min(0, shift)), std::max(0, shift));
    heap.subtract(word.back(), std::max(0, top + shift));
}

Integer digit_code_excess(int digits) { return flma::power_of_two(2 * digits) / 3; }

Integer padded_digit_code(const flma::Digits& digits, int count) {
    Integer code = digit_code_excess(count);
    for (std::size_t i = 0; i < digits.size(); ++i) code += Integer(int{digits[i]}) << 2 * i;
    return code;
}

Word digit_code(const flma::Digits& digits) {
    const auto count = static_cast<int>(digits.size());
    return constant(padded_digit_code(digits, count), 2 * count);
}

void add_digit_rows(Builder& b, BitHeap& heap, const Word& u, const Word& code, int shift) {
    const Word doubled = shifted(u, 1);
    const Word wide = sign_extended(u, width_of(doubled));
    for (int i = 0; i < width_of(code); i += 2) {
        const Signal minus = b.both(!code[i + 1], !code[i]);
        const Signal once = b.both(code[i + 1], !code[i]);
        const Signal twice = b.both(code[i + 1], code[i]);
        Word row;
        for (std::size_t j = 0; j < wide.size(); ++j)
            row.push_back(b.either(b.either(b.both(once, wide[j]), b.both(minus, !wide[j])),
                                   b.both(twice, doubled[j])));
        while (row.size() > 1 && row.back() == row[row.size() - 2]) row.pop_back();
        add_signed(heap, row, shift + i);
    }
}

void add_half_square(Builder& b, BitHeap& heap, const Word& r, int dropped, int column,
                     bool subtract, int end) {
    const Word magnitude = inverted_if(b, r.back(), resized(r, width_of(r) - 1));
    b.prefer_cut();
    const auto put = [&](Signal bit, int place) {
        if (place < dropped) return;
        subtract ? heap.subtract(bit, column + place - dropped)
                 : heap.add({bit}, column + place - dropped);
    };
    for (int i = 0; i < width_of(magnitude); ++i) {
        // A bit's square and its product with the next lower bit share a column. Their sum is
        // encoded as two bits that are never both set.
        const Signal below = i > 0 ? magnitude[i - 1] : low;
        if (2 * i - 1 < dropped) continue;
        if (2 * i - 1 < end) {
            put(b.both(magnitude[i], below), 2 * i);
            put(b.both(magnitude[i], !below), 2 * i - 1);
        }
        for (int j = std::max(0, dropped - i); j + 1 < i && i + j < end; ++j)
            put(b.both(magnitude[i], magnitude[j]), i + j);
    }
}

} // namespace flmagen
