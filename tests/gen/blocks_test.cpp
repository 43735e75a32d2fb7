#include "gen/blocks/divider.hpp"
#include "gen/blocks/multiplier.hpp"
#include "gen/blocks/shifters.hpp"
#include "netlist/sim/bit_parallel.hpp"
#include "support.hpp"

#include <numeric>

namespace flmagen::test {
namespace {

using Number = std::uint64_t;

/// Checks a block of two operands on every input, and returns its graph.
Graph check_exhaustively(int x_bits, int y_bits,
                         const std::function<Word(Builder&, const Word&, const Word&)>& block,
                         const std::function<Number(Number, Number)>& expected) {
    Builder b;
    const Word x = b.input("x", x_bits);
    b.output("out", block(b, x, b.input("y", y_bits)));
    Graph graph = b.finish();
    const Number count = Number{1} << (x_bits + y_bits);
    Rows inputs(x_bits + y_bits, std::max(count, BitSimulator::lanes));
    std::iota(inputs[0].data(), inputs[0].data() + count, 0);
    const Rows outputs = BitSimulator(graph).run(inputs);
    Number matches = 0;
    for (Number i = 0; i < count; ++i)
        matches += outputs[i][0] == expected(i % (1U << x_bits), i >> x_bits) ? 1 : 0;
    CHECK_MESSAGE(matches == count, x_bits, " by ", y_bits, " bits");
    return graph;
}

constexpr std::array all_adders = {Adder::ripple, Adder::variable_block, Adder::sparse_prefix,
                                   Adder::prefix};

} // namespace

TEST_CASE("every adder adds, subtracts and compares, at odd and unequal widths") {
    for (const Adder kind : all_adders)
        for (int m = 1; m <= 9; ++m)
            for (const int n : {1, 4, 7, m}) {
                const Graph graph = check_exhaustively(
                    m, n,
                    [&](Builder& b, const Word& x, const Word& y) { return add(b, kind, x, y); },
                    std::plus());
                if (kind == Adder::ripple)
                    CHECK(graph.count(Gate::full_adder) == std::min(m, n) - 1);
                check_exhaustively(
                    m, n,
                    [&](Builder& b, const Word& x, const Word& y) {
                        return subtract(b, kind, x, y).bits;
                    },
                    [&](Number x, Number y) { return (x - y) % (1U << std::max(m, n)); });
                check_exhaustively(
                    m, n,
                    [&](Builder& b, const Word& x, const Word& y) {
                        return Word{at_least(b, kind, x, y)};
                    },
                    std::greater_equal());
            }
}

TEST_CASE("a hard-wired constant leaves no full adder") {
    for (const Adder kind : all_adders)
        for (int value = 0; value < 128; ++value) {
            const auto block = [&](Builder& b, const Word& x, const Word&) {
                return concatenate({{at_least(b, kind, x, constant(value, 7))},
                                    add(b, kind, x, constant(value, 7))});
            };
            CHECK(check_exhaustively(7, 1, block, [&](Number x, Number) {
                      return 2 * (x + value) + (x >= static_cast<Number>(value));
                  }).count(Gate::full_adder) == 0);
        }
}

TEST_CASE("multipliers multiply and dividers divide") {
    for (const Adder kind : all_adders)
        for (int m = 1; m <= 7; ++m)
            for (const int n : {1, 2, 5, 6})
                for (const int form : {0, 1}) {
                    const int r = std::min(m, n) / 3;
                    check_exhaustively(
                        m, n,
                        [&](Builder& b, const Word& x, const Word& y) {
                            return truncated_product(b, kind, static_cast<Products>(form), x, y, r);
                        },
                        [&](Number x, Number y) { return (x >> r) * (y >> r) << 2 * r; });
                    check_exhaustively(
                        m, n,
                        [&](Builder& b, const Word& x, const Word& y) {
                            return divide(b, kind, static_cast<Recurrence>(form), x, y, m);
                        },
                        [&](Number x, Number y) { return y == 0 ? (1U << m) - 1 : x / y; });
                }
}

TEST_CASE("a bit heap sums signed multiples") {
    check_exhaustively(
        2, 6,
        [](Builder& b, const Word& x, const Word& y) {
            BitHeap heap(10);
            heap.add(y, 1);
            heap.add_multiple(x[0], 0b1110111);
            heap.add_multiple(x[1], -45);
            heap.add_constant(300);
            return heap.sum(b, Adder::prefix);
        },
        [](Number x, Number y) { return 2 * y + x % 2 * 0b1110111 - x / 2 * 45 + 300; });
}

TEST_CASE("shifters shift, normalize, and tell what they lost") {
    for (int m = 2; m <= 9; ++m) {
        const auto with_flag = [](const Shifted& result) {
            return concatenate({{result.lost}, result.bits});
        };
        check_exhaustively(
            m, 5,
            [&](Builder& b, const Word& x, const Word& y) {
                return with_flag(shift_right(b, x, y));
            },
            [](Number x, Number y) { return 2 * (x >> y) + (x >> y << y != x); });
        check_exhaustively(
            m, 5,
            [&](Builder& b, const Word& x, const Word& y) {
                return with_flag(shift_left(b, x, y, 7));
            },
            [](Number x, Number y) { return 2 * ((x << y) % 128) + (x << y >= 128); });
        for (const bool count_first : {false, true})
            check_exhaustively(
                m, 1,
                [&](Builder& b, const Word& x, const Word&) {
                    const Normalized result = normalize(b, x, count_first);
                    return concatenate({result.bits, gated(b, !result.zero, result.count)});
                },
                [&](Number x, Number) {
                    return x == 0
                               ? 0
                               : x << (m - std::bit_width(x)) | Number(m - std::bit_width(x)) << m;
                });
    }
}

} // namespace flmagen::test
