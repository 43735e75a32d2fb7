#include "gen/dot/parts.hpp"

#include <stdexcept>

namespace flmagen {

Rows DotParts::results_of(const ExactRows& sums) const {
    Rows results(result_bits(), sums.size());
    conversion->write_words(sums, results);
    for (std::size_t row = 0; row < sums.size(); ++row)
        if (sums.overflowed(row)) results.set(row, results.width() - 1, true);
    return results;
}

std::vector<Word> lanes_of(const Word& word, int lanes) {
    const int bits = width_of(word) / lanes;
    std::vector<Word> parts(lanes);
    for (int lane = 0; lane < lanes; ++lane) parts[lane] = slice(word, lane * bits, bits);
    return parts;
}

Word Accumulator::accumulate_directly(Builder& b, Choices& choices, const LoopInputs<Word>& in,
                                      int lanes) const {
    LoopInputs<Word> loop = in;
    loop.term.clear();
    for (const Word& lane : lanes_of(in.term, lanes)) {
        const std::vector<Word> operands = lanes_of(lane, 2);
        loop.term = concatenate({loop.term, term(b, choices, {operands[0], operands[1]})});
    }
    return accumulate(b, choices, loop);
}

Converted Accumulator::word(Builder& /*b*/, const FinishedSum<Word>& /*in*/) const {
    throw std::logic_error("this accumulator's sum is not a word of any format");
}

} // namespace flmagen
