#include "netlist/graph/builder.hpp"
#include "netlist/graph/patterns.hpp"
#include "netlist/sim/bit_parallel.hpp"
#include "support.hpp"

#include <numeric>

namespace flmagen::test {

TEST_CASE("every gate keeps its function through folding, on every choice of inputs") {
    // The truth tables of the two constants, and of each of three inputs and its inverse.
    const std::array<unsigned, 8> truths = {0, 0xff, 0xaa, 0x55, 0xcc, 0x33, 0xf0, 0x0f};
    Rows patterns(3, BitSimulator::lanes);
    std::iota(patterns[0].data(), patterns[0].data() + 8, 0);
    for (unsigned choice = 0; choice < 512; ++choice) {
        Builder b;
        const Word in = b.input("in", 3);
        const Word all = {low, high, in[0], !in[0], in[1], !in[1], in[2], !in[2]};
        const Signal x = all[choice % 8], y = all[choice / 8 % 8], z = all[choice / 64];
        const unsigned p = truths[choice % 8], q = truths[choice / 8 % 8], r = truths[choice / 64];
        const auto [sum, carry] = b.full_adder(x, y, z);
        const auto [half_sum, half_carry] = b.half_adder(x, y);
        b.output("out", {b.both(x, y), b.differ(x, y), b.mux(x, y, z), b.majority(x, y, z), sum,
                         carry, half_sum, half_carry});
        const unsigned most = (p & q) | (p & r) | (q & r);
        const std::array expected = {p & q, p ^ q, (p & q) | (~p & r), most, p ^ q ^ r, most,
                                     p ^ q, p & q};
        const Rows out = BitSimulator(b.finish()).run(patterns);
        for (unsigned i = 0; i < 64; ++i)
            CHECK(out.get(i % 8, i / 8) == ((expected[i / 8] >> i % 8 & 1) != 0));
    }
}

TEST_CASE("two decoders that differ at one address in 2^48 are told apart") {
    const auto decoder = [](std::uint64_t address) {
        Builder b;
        const Word in = b.input("in", 48);
        Signal hit = high;
        for (std::size_t i = 0; i < in.size(); ++i)
            hit = b.both(hit, in[i].inverted_if((address >> i & 1) == 0));
        b.output("hit", {hit});
        return b.finish();
    };
    CHECK_FALSE(differing_sink({decoder(0x123456789abc), {}}, {decoder(0x123456789abc), {}}));
    CHECK(differing_sink({decoder(0x123456789abc), {}}, {decoder(0x123456789abd), {}}));
}

TEST_CASE("twins merge, and dead logic goes") {
    Builder b;
    const Word in = b.input("in", 3);
    CHECK(b.both(in[0], in[1]) == b.both(in[1], in[0]));
    CHECK(b.differ(!in[0], in[1]) == !b.differ(in[1], in[0]));
    CHECK(b.full_adder(!in[2], !in[0], !in[1]).sum == !b.full_adder(in[0], in[1], in[2]).sum);
    b.connect(b.flip_flop(), in[0]);
    b.output("carry", {b.full_adder(in[0], in[1], in[2]).carry});
    const Graph graph = b.finish();
    CHECK(graph.size() == 5);
    CHECK(graph.count(Gate::majority) == 1);
}

} // namespace flmagen::test
