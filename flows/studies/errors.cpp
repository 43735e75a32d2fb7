// The studies of the arithmetic's errors, which need no hardware.
#include "base/error.hpp"
#include "base/parallel.hpp"
#include "flma/arithmetic.hpp"
#include "flma/conversion.hpp"
#include "flows/studies/study.hpp"
#include "flows/studies/table_one.hpp"
#include "flows/unit/accuracy.hpp"

#include <cmath>

namespace flmagen {
namespace {

using Log32 = flma::Arithmetic<std::int64_t>;

constexpr flma::Layout log32_layout{8, 23};

/// A result from the paper, drawn as a ring beside our curves.
Series papers_point(const std::string& name, double x, double y) {
    return {.name = name, .points = {{x, y}}, .joined = false, .ringed = true};
}

/// log32 with the paper's short divisor, s = 9.
Log32 papers_log32(int alpha, int beta) {
    return Log32(flma::make_format(
        {.word = log32_layout, .alpha = alpha, .beta = beta, .log = flma::Wishes{.s = 9}}));
}

/// The parameters of a row: I, p, r, and for log s.
using Setup = std::array<int, 4>;

Page elementary_accuracy(Lab& lab, const std::string& name, const std::vector<Setup>& setups,
                         const Setup& papers, double papers_percent) {
    const bool exp = name == "exp";
    const int less = lab.options.quick ? 12 : 0; // bits
    Table table{
        "Errors over every input, by iterations (I) and internal precision (p, with l = p)",
        {"I", "p", "r", "Misrounded, %", "Paper, %", "Largest error, ulp", "Falling steps"}};
    if (!exp) table.columns.insert(table.columns.begin() + 3, "s");
    const std::string across = exp ? "p, bits" : "s, bits";
    std::array plots = {
        Plot{"Share of results that are not correctly rounded", {across}, {"Misrounded, %"}},
        Plot{"Largest error", {across}, {"Largest error, ulp", true}}};
    Table claims = claims_table();
    for (const Setup& setup : setups) {
        const auto [steps, p, r, s] = setup;
        Arguments arguments = {{"bits", std::to_string(table_one::bits - less)},
                               {"I", std::to_string(steps - less / 2)},
                               {"p", std::to_string(p - less)},
                               {"r", std::to_string(r)}};
        if (!exp) arguments["s"] = std::to_string(s - less / 2);
        lab.console.progress(table.rows.size(), setups.size(), "configurations");
        const AccuracyReport found =
            measure_accuracy(make_unit(name, arguments), {.jobs = lab.options.jobs})
                .value_or(AccuracyReport());
        const double percent =
            100.0 * static_cast<double>(found.misrounded) / static_cast<double>(found.inputs);
        const auto falls = static_cast<std::int64_t>(found.falling_steps.value_or(0));
        table.rows.push_back({steps - less / 2, p - less, r, percent,
                              setup == papers ? Value(papers_percent) : Value(), found.max_ulp,
                              falls});
        if (!exp) table.rows.back().insert(table.rows.back().begin() + 3, s - less / 2);
        const std::string series =
            exp ? fmt::format("I = {}, r = {}", steps, r) : fmt::format("I = {}, p = {}", steps, p);
        if (exp ? r == 0 || r == 2 : r == 3 && p != 27) { // a plot has only eight colours
            plots[0][series].points.push_back({static_cast<double>(exp ? p : s), percent});
            plots[1][series].points.push_back({static_cast<double>(exp ? p : s), found.max_ulp});
        }
        if (setup != papers) continue;
        add_claim(claims, fmt::format("The paper's {} misrounds {} %", name, papers_percent),
                  fmt::format("{:.3f} %", percent), std::abs(percent - papers_percent) < 0.05);
        add_claim(claims, "It is within 1 ulp", fmt::format("{:.4f} ulp", found.max_ulp),
                  found.max_ulp <= 1);
        add_claim(claims, "It is monotonic", fmt::format("{} falling steps", falls), falls == 0);
    }
    plots[0].series.push_back(papers_point(fmt::format("the paper, I = {}", papers[0]),
                                           papers[exp ? 1 : 3], papers_percent));
    const std::string terms =
        std::string(
            "The unit is built by shift-and-add. I is its number of iterations, and p and l are "
            "the "
            "fractional bits of its running product and its logarithm. r is the number of low bits "
            "that the last, linear step drops") +
        (exp ? "" : ", and s the number of fractional bits in its divisor") +
        ". A falling step is a place where the result falls as the input grows.";
    return {"Accuracy of the 23-bit " + name, {terms, claims, plots[0], plots[1], table}};
}

Page exp_accuracy_study(Lab& lab) {
    std::vector<Setup> setups;
    for (int steps = 13; steps <= 16; ++steps)
        for (int p = 26; p <= 31; ++p)
            for (int r = 0; r <= 4; ++r) setups.push_back({steps, p, r, 0});
    return elementary_accuracy(lab, "exp", setups, {14, 28, 2, 0},
                               table_one::exp.misrounded_percent);
}

Page log_accuracy_study(Lab& lab) {
    std::vector<Setup> setups;
    for (int steps = 14; steps <= 16; ++steps)
        for (const int p : {27, 28, 30})
            for (const int r : {0, 3})
                for (int s = 8; s <= 13; ++s) setups.push_back({steps, p, r, s});
    return elementary_accuracy(lab, "log", setups, {15, 28, 3, 9},
                               table_one::log.misrounded_percent);
}

/// The index of a positive log word in order of value. `k` is the number of valid fractions.
std::int64_t place_of(std::int64_t word, std::int64_t k) {
    return (word >> log32_layout.F) * k + flma::low_bits(word, log32_layout.F);
}

/// For random sums of values in [1, 2), returns the percentage that are misrounded and the largest
/// error in steps. A step is the distance between neighbouring log words.
std::pair<double, std::int64_t> sum_errors(int alpha, int beta, int pairs) {
    const Log32 arithmetic = papers_log32(alpha, beta);
    const std::int64_t one = std::int64_t{log32_layout.bias()} << log32_layout.F;
    Random random(1);
    int misrounded = 0;
    std::int64_t most = 0;
    for (int i = 0; i < pairs; ++i) {
        const std::int64_t x = random.between(0, static_cast<int>(arithmetic.ln2()) - 1);
        const std::int64_t y = random.between(0, static_cast<int>(arithmetic.ln2()) - 1);
        // A sum in double precision is accurate to 2^-29 of a step.
        const double sum =
            std::exp(std::ldexp(x, -log32_layout.F)) + std::exp(std::ldexp(y, -log32_layout.F));
        const std::int64_t steps =
            std::abs(place_of(arithmetic.add(one + x, one + y), arithmetic.ln2()) -
                     place_of(flma::log_word(log32_layout, sum).get_si(), arithmetic.ln2()));
        misrounded += steps > 0 ? 1 : 0;
        most = std::max(most, steps);
    }
    return {100.0 * misrounded / pairs, most};
}

Page add_error_study(Lab& lab) {
    const int pairs = lab.options.quick ? 2000 : 4'000'000;
    const std::array bits = {1, 2, 4, 8, 16};
    std::vector<std::pair<double, std::int64_t>> errors(bits.size() * bits.size());
    parallel_for(errors.size(), lab.options.jobs, [&](std::size_t i, int) {
        errors[i] = sum_errors(bits[i / bits.size()], bits[i % bits.size()], pairs);
    });
    Table table{with_separators(pairs) + " random sums of log32 values in [1, 2), with s = 9",
                {"alpha", "beta", "Misrounded, %", "Most steps off", "Paper, most steps off"}};
    Plot plot{
        "Share of sums that are not correctly rounded", {"alpha, bits"}, {"Misrounded, %", true}};
    std::int64_t most_beyond_first = 0;
    for (std::size_t i = 0; i < errors.size(); ++i) {
        const int alpha = bits[i / bits.size()];
        const int beta = bits[i % bits.size()];
        table.rows.push_back({alpha, beta, errors[i].first, errors[i].second, i == 0 ? 2 : 1});
        plot[fmt::format("beta = {}", beta)].points.push_back(
            {static_cast<double>(alpha), errors[i].first});
        if (alpha > 1) most_beyond_first = std::max(most_beyond_first, errors[i].second);
    }
    constexpr double papers_widest_percent = 0.0005; // at alpha = beta = 16
    plot.series.push_back(papers_point("the paper, beta = 16", bits.back(), papers_widest_percent));
    Table claims = claims_table();
    add_claim(claims, "At alpha = beta = 1 a sum is within 2 steps of the correctly rounded one",
              fmt::format("{} steps", errors[0].second), errors[0].second <= 2);
    add_claim(claims, "With alpha above 1 it is within 1 step, for any beta",
              fmt::format("{} steps", most_beyond_first), most_beyond_first <= 1);
    add_claim(claims,
              "At alpha = beta = 16 about 0.0005 % are misrounded (holds within a factor of 2)",
              fmt::format("{:.2g} %", errors.back().first),
              errors.back().first < 2 * papers_widest_percent);
    return {"Error of the log32 sum",
            {"Two log words are added by converting them to floats and the sum back. alpha is the "
             "number of extra "
             "bits that the first conversion gives, and beta the number that the second takes. s "
             "is the number of "
             "fractional bits in the divisor of its log. A step is the distance between "
             "neighbouring log words.",
             claims, plot, table}};
}

Page cancellation_study(Lab& lab) {
    Table table{"1 - (1 - e) in log32, with beta = 1 and s = 9",
                {"alpha", "Error for the least e, log ulp", "Largest error, log ulp",
                 "Largest absolute error"}};
    Plot plot{"Error of 1 - (1 - e)",
              {"Steps from 1 down to 1 - e", true},
              {"Largest error nearby, log ulp", true}};
    const int octaves = lab.options.quick ? 4 : 14;
    for (int alpha = 1; alpha <= 21; ++alpha) {
        const Log32 arithmetic = papers_log32(alpha, 1);
        const std::int64_t one = std::int64_t{log32_layout.bias()} << log32_layout.F;
        const auto value = [](std::int64_t word) { return flma::log_value(log32_layout, word); };
        double first_ulp = 0;
        double largest_ulp = 0;
        double largest_absolute = 0;
        for (int octave = 0; octave < octaves; ++octave) {
            double nearby = 0;
            for (std::int64_t steps = 1 << octave; steps < 2 << octave;
                 steps += 1 + (1 << octave) / 64) {
                const std::int64_t below = one - (1 << log32_layout.F) + arithmetic.ln2() - steps;
                const std::int64_t result = arithmetic.add(one, arithmetic.negate(below));
                const flma::Real truth = value(one) - value(below);
                nearby = std::max(nearby, static_cast<double>(std::abs(
                                              place_of(result, arithmetic.ln2()) -
                                              place_of(flma::log_word(log32_layout, truth).get_si(),
                                                       arithmetic.ln2()))));
                largest_absolute =
                    std::max(largest_absolute, abs(value(result) - truth).to_double());
            }
            if (octave == 0) first_ulp = nearby;
            largest_ulp = std::max(largest_ulp, nearby);
            if (alpha % 4 == 1)
                plot[fmt::format("alpha = {}", alpha)].points.push_back(
                    {std::ldexp(1.0, octave), nearby});
        }
        table.rows.push_back({alpha, first_ulp, largest_ulp, largest_absolute});
    }
    const auto found = [&](int alpha, int column) {
        return as_number(table.rows[alpha - 1][column]).value_or(0);
    };
    constexpr double papers_first_ulp = 135111; // for the least e, at alpha = 1
    plot.series.push_back(papers_point("the paper, alpha = 1", 1, papers_first_ulp));
    Table claims = claims_table();
    add_claim(claims, "At alpha = 1 the least e comes out 135,111 log ulp off",
              display(found(1, 1)), found(1, 1) == papers_first_ulp);
    add_claim(claims, "The error falls as alpha grows",
              fmt::format("from {} to {} log ulp at alpha = 21", display(found(1, 2)),
                          display(found(21, 2))),
              found(21, 2) < found(1, 2) / 1000);
    add_claim(claims, "The absolute error is below 1e-8 at alpha = 1",
              fmt::format("{:.2g}", found(1, 3)), found(1, 3) < 1e-8);
    add_claim(claims, "It is below 1e-10 at alpha = 14", fmt::format("{:.2g}", found(14, 3)),
              found(14, 3) < 1e-10);
    return {
        "Cancellation in log32",
        {claims, plot, table,
         fmt::format("log32 is the paper's 32-bit logarithmic format. A step, or log ulp, is the "
                     "distance between two neighbouring log32 numbers. The operand 1 - e lies from "
                     "1 to {} steps below 1, and up to 64 values are tried in each octave of that "
                     "range. A subtraction converts its operands to floats and its result back; "
                     "alpha and beta are the extra bits kept in those two conversions, and s is "
                     "the number of fractional bits of the divisor in the second.",
                     with_separators((1 << octaves) - 1))}};
}

} // namespace

std::vector<Study> accuracy_studies() {
    return {{"exp-accuracy", "exp's error over I, p and r", exp_accuracy_study},
            {"log-accuracy", "log's error over I, p, r and s", log_accuracy_study},
            {"add-error", "The error of a log32 sum over alpha and beta", add_error_study},
            {"cancellation", "The error of 1 - (1 - e) over alpha", cancellation_study}};
}

} // namespace flmagen
