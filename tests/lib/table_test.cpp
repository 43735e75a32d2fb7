// The table method against the C library and MPFR, neither of which tuned it.
#include "flma/table_contents.hpp"
#include "flma/table_derive.hpp"
#include "gen/formats/random_words.hpp"
#include "support.hpp"

#include <cmath>
#include <numbers>

namespace flmagen::test {
namespace {

using flma::Base;
using flma::Function;

struct Errors {
    double worst_ulp = 0;
    bool falls = false;
};

Errors on_every_input(const flma::Tables& tables) {
    const flma::TableShape& at = tables.shape;
    const flma::TableFunction<std::int64_t> model(tables);
    const double ln_base = at.base == Base::two ? std::numbers::ln2 : 1;
    const double step = std::ldexp(1.0, -at.x_bits);
    const double ulps = std::ldexp(1.0, at.y_bits);
    Errors errors;
    std::int64_t previous = 0;
    for (std::int64_t x = 0, end = at.domain().get_si(); x < end; ++x) {
        const double operand = static_cast<double>(x) * step;
        const double truth = at.function == Function::exp ? std::exp(operand * ln_base)
                                                          : std::log1p(operand) / ln_base;
        const std::int64_t y = model.held(x);
        const int doubled = int{model.doubled(x)};
        errors.worst_ulp = std::max(
            errors.worst_ulp, std::abs(static_cast<double>(y) - truth * ulps / (1 + doubled)));
        errors.falls |= y << doubled < std::exchange(previous, y << doubled);
    }
    return errors;
}

void for_each_function(const std::function<void(flma::TableWishes)>& check) {
    for (const Function function : {Function::exp, Function::log})
        for (const Base base : {Base::e, Base::two}) check({function, base});
}

} // namespace

TEST_CASE("derived tables are below 1 ulp and monotonic on every input, from 4 to 24 bits") {
    for_each_function([](flma::TableWishes wishes) {
        for (int bits = 4; bits <= 24; ++bits) {
            wishes.x_bits = wishes.y_bits = bits;
            INFO(bits, " bits, function ", static_cast<int>(wishes.function), ", base ",
                 static_cast<int>(wishes.base));
            const Errors errors = on_every_input(*flma::derive_tables(wishes));
            CHECK(errors.worst_ulp < 1);
            CHECK_FALSE(errors.falls);
        }
    });
}

TEST_CASE("and with the widths apart, extended, or with another error allowed") {
    Random random(1);
    for (int trial = 0; trial < 25; ++trial)
        for_each_function([&](flma::TableWishes wishes) {
            wishes.x_bits = random.between(4, 16);
            wishes.y_bits = random.between(4, 36);
            wishes.extended =
                wishes.function == Function::exp && wishes.base == Base::e && random.one_in(2);
            wishes.max_ulp =
                random.one_in(2) ? 1 : std::array{0.75, 1.5, 4.0, 11.0}[random.between(0, 3)];
            // Near 2 the result is held at the largest word, which can be a whole ulp short.
            if (wishes.max_ulp < 1) wishes.y_bits = std::max(wishes.y_bits, wishes.x_bits + 1);
            INFO(wishes.x_bits, " to ", wishes.y_bits, " bits within ", wishes.max_ulp,
                 ", function ", static_cast<int>(wishes.function), ", base ",
                 static_cast<int>(wishes.base));
            const Errors errors = on_every_input(*flma::derive_tables(wishes));
            CHECK(errors.worst_ulp < wishes.max_ulp);
            CHECK((!errors.falls || wishes.max_ulp > 1));
        });
}

TEST_CASE("cuts that are too narrow do miss 1 ulp, and are known to") {
    const flma::TableWishes wishes{.x_bits = 18, .y_bits = 18, .cut = 18};
    const auto tables = flma::derive_tables(wishes);
    CHECK(on_every_input(*tables).worst_ulp > 1);
    CHECK_FALSE(flma::fulfils(*tables, wishes));
}

TEST_CASE("the bound holds for random legal shapes, untuned, and is not slack") {
    Random random(2);
    double closest = 0;
    for (int trial = 0; trial < 60; ++trial)
        for_each_function([&](flma::TableWishes wishes) {
            wishes.x_bits = random.between(8, 14);
            wishes.y_bits = random.between(14, 24);
            wishes.reductions = random.between(0, 3);
            wishes.address = random.between(3, 7);
            wishes.cut = random.between(17, 28);
            if (*wishes.reductions > 1) wishes.step = random.between(1, 3);
            if (*wishes.reductions > 0) wishes.inner_cut = *wishes.cut + random.between(0, 3);
            const flma::Tables tables = flma::fill_tables(flma::derive_tables(wishes)->shape);
            const double share = on_every_input(tables).worst_ulp / tables.bound_ulp;
            CHECK_MESSAGE(share <= 1, "trial ", trial);
            closest = std::max(closest, share);
        });
    CHECK(closest > 0.9);
}

TEST_CASE("wide tables are below 1 ulp by the bound, and at each segment's ends") {
    Random random(3);
    for_each_function([&](flma::TableWishes wishes) {
        for (const int bits : {32, 52, 112, 256}) {
            wishes.x_bits = wishes.y_bits = bits;
            const auto tables = flma::derive_tables(wishes);
            CHECK(tables->bound_ulp < 1);
            const flma::TableFunction<Integer> model(*tables);
            const Integer inputs = tables->shape.domain();
            const Integer segment = flma::power_of_two(bits - tables->shape.address);
            double worst = 0;
            for (Integer start = 0; start < inputs; start += segment)
                for (const Integer& offset :
                     {Integer(0), Integer(segment - 1), random_below(random, segment)}) {
                    const Integer x = std::min<Integer>(start + offset, inputs - 1);
                    const flma::Real operand = ldexp(flma::Real(x, bits + 64), -bits);
                    const flma::Real ln_base =
                        wishes.base == Base::two ? flma::ln2(bits + 64) : flma::Real(1.0, 53);
                    const flma::Real truth = wishes.function == Function::exp
                                                 ? exp(operand * ln_base)
                                                 : log1p(operand) / ln_base;
                    worst = std::max(
                        worst,
                        abs(ldexp(truth, bits) - flma::Real(model.held(x), bits + 64)).to_double());
                }
            CHECK(worst <= tables->bound_ulp);
        }
    });
}

} // namespace flmagen::test
