// Runs the float32 models of exp and log on all 2^32 inputs, against the C library's doubles.
#include "base/parallel.hpp"
#include "flma/float_exp.hpp"
#include "flma/float_log.hpp"

#include <fmt/format.h>

#include <cfloat>
#include <cmath>

namespace {

struct Findings {
    double worst_ulp = 0;
    std::uint64_t falling_steps = 0;
};

/// 2^128 stands for an overflow, and the float before the least normal one for an underflow.
double error_ulp(float result, double truth) {
    if (std::isnan(truth) || std::isnan(result))
        return std::isnan(truth) && std::isnan(result) ? 0 : HUGE_VAL;
    if (result == 0 && std::abs(truth) < FLT_MIN) return std::signbit(result) ? HUGE_VAL : 0;
    const double value =
        result == 0 ? 0x1p-126 - 0x1p-150 : std::clamp<double>(result, -0x1p128, 0x1p128);
    truth = std::clamp(truth, -0x1p128, 0x1p128);
    constexpr std::uint64_t exponent_field = 0x7ffULL << 52;
    const auto binade = std::bit_cast<double>(std::bit_cast<std::uint64_t>(truth) & exponent_field);
    return std::abs(value - truth) / std::max<double>(binade, FLT_MIN) * 0x1p23;
}

template <class Model>
bool holds(const char* name, const Model& model, double (*function)(double), double promised_ulp) {
    constexpr int piece_bits = 22;
    std::vector<Findings> pieces(1 << (32 - piece_bits));
    const auto result_of = [&](std::uint32_t word) {
        return std::bit_cast<float>(static_cast<std::uint32_t>(model(word)));
    };
    flmagen::parallel_for(pieces.size(), flmagen::available_cores(), [&](std::size_t piece, int) {
        Findings found;
        const auto first = static_cast<std::uint32_t>(piece << piece_bits);
        float before = result_of(first - 1);
        for (std::uint32_t word = first; word - first < 1U << piece_bits; ++word) {
            const auto x = std::bit_cast<float>(word);
            const float y = result_of(word);
            found.worst_ulp =
                std::max(found.worst_ulp, error_ulp(y, function(std::abs(x) < FLT_MIN ? 0 : x)));
            found.falling_steps += (std::signbit(x) ? y > before : y < before) ? 1 : 0;
            before = y;
        }
        pieces[piece] = found;
    });
    Findings whole;
    for (const Findings& piece : pieces)
        whole = {std::max(whole.worst_ulp, piece.worst_ulp),
                 whole.falling_steps + piece.falling_steps};
    fmt::print("{}: {:.4f} ulp at worst, where {:.4f} is promised; {} falling steps\n", name,
               whole.worst_ulp, promised_ulp, whole.falling_steps);
    std::fflush(stdout);
    return whole.worst_ulp <= promised_ulp && promised_ulp < 1;
}

} // namespace

/// The arguments name the functions to try; without any, it tries all four.
int main(int count, char** arguments) try {
    const std::vector<std::string> wanted(arguments + 1, arguments + count);
    int tried = 0;
    bool passed = true;
    const auto is_wanted = [&](const char* name) {
        return wanted.empty() || std::ranges::count(wanted, name) > 0;
    };
    for (const bool binary : {false, true}) {
        const flma::Layout layout{8, 23, binary ? flma::Base::two : flma::Base::e};
        if (const char* name = binary ? "exp2" : "exp"; is_wanted(name)) {
            const auto tables = flma::derive_float_exp(layout);
            passed &= holds(name, flma::FloatExp<std::int64_t>(*tables), binary ? ::exp2 : ::exp,
                            tables->error_ulp);
            ++tried;
        }
        if (const char* name = binary ? "log2" : "log"; is_wanted(name)) {
            const auto tables = flma::derive_float_log(layout);
            passed &= holds(name, flma::FloatLog<std::int64_t>(*tables), binary ? ::log2 : ::log,
                            tables->error_ulp);
            ++tried;
        }
    }
    fmt::print("{}\n", tried == 0 ? "name some of exp, exp2, log and log2"
                       : passed   ? "PASS"
                                  : "FAIL");
    return tried > 0 && passed ? 0 : 1;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
