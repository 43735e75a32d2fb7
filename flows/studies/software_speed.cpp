#include "flows/studies/software_speed.hpp"

#include "base/random.hpp"
#include "base/text.hpp"
#include "flma/flma.hpp"
#include "flows/studies/stopwatch.hpp"
#include "flows/tools/tool.hpp"

#include <fmt/format.h>

#include <numeric>

namespace flmagen {
namespace {

/// Prints a line for each matrix product: its name, a tab, and its terms per second.
constexpr const char* matmul_script = R"py(import sys, timeit
import flmagen, numpy
size = int(sys.argv[1])
a, b = numpy.random.default_rng(1).normal(size=(2, size, size)).astype(numpy.float16)
def rate(name, work):
    print(name, size**3 / min(timeit.repeat(work, number=1, repeat=5)), sep="\t")
rate("numpy " + numpy.__version__ + ", float16", lambda: a @ b)
for name, kind, parameters in [
        ("log (4, 3), base 2", "flma-dot", dict(E=4, F=3, base=2, alpha=0, lanes=16)),
        ("log (8, 7), base 2", "flma-dot", dict(E=8, F=7, base=2, lanes=8, result="float32")),
        ("log16, one lane", "flma-dot", dict(format="log16")),
        ("FP8 e4m3", "float-dot", dict(format="e4m3", lanes=16, result="float32")),
        ("bfloat16, one lane", "float-dot", dict(format="bfloat16")),
        ("float16, truncated", "float-dot", dict(format="float16", product="truncated", lanes=16))]:
    unit = flmagen.Unit(kind, accumulator="block", N=size, **parameters)
    rate("Python's matmul: " + name, lambda: unit.matmul(a, b))
)py";

using Rate = std::pair<std::string, double>;

/// numpy's rate comes first. The list is empty unless Python has numpy and finds this build's
/// package.
std::vector<Rate> matmul_rates(int size) {
    // In a build folder the Python package is next to the program. In a wheel the program is inside
    // the package.
    const std::filesystem::path folder = own_program().parent_path();
    const std::string path = fmt::format("PYTHONPATH={}:{}", (folder / "python").string(),
                                         folder.parent_path().parent_path().string());
    for (const auto& python : {tools::python.find(), find_program("/usr/bin/python3")}) {
        if (!python) continue;
        const Completion run =
            run_program({.program = *python,
                         .arguments = {"-B", "-c", matmul_script, std::to_string(size)},
                         .folder = "/",
                         .environment = {path, "OPENBLAS_NUM_THREADS=1"},
                         .capture_errors = false});
        if (!run.succeeded()) continue;
        std::vector<Rate> rates;
        for (std::string_view line : split(run.output, "\n")) {
            const std::string name(take_until(line, "\t"));
            rates.emplace_back(name, to_real(line).value_or(0));
        }
        return rates;
    }
    return {};
}

/// The terms a second of `dot` on pairs of vectors, each of which fills a block accumulator.
template <class Number, class Dot>
double dot_rate(std::size_t vectors, const Dot& dot) {
    constexpr std::size_t length = 1 << flma::default_headroom;
    Random random(1);
    std::vector<std::vector<Number>> operands(vectors + 1);
    for (std::vector<Number>& vector : operands)
        while (vector.size() < length) vector.emplace_back(random.normal());
    std::vector<Number> sums(vectors);
    const double seconds = seconds_of(
        [&] {
            for (std::size_t i = 0; i < vectors; ++i) sums[i] = dot(operands[i], operands[i + 1]);
        },
        5);
    [[maybe_unused]] const volatile auto kept = static_cast<double>(sums.back());
    return static_cast<double>(vectors * length) / seconds;
}

} // namespace

std::vector<Page::Part> software_speeds(const Lab& lab) {
    const std::size_t vectors = lab.options.quick ? 16 : 8192;
    const int size = lab.options.quick ? 16 : 256;
    Table table{"The bit-exact software models: terms per second on one core",
                {"Work", "Ours", "Peer", "Peer's rate", "Ratio"}};
    const auto add = [&](const Rate& ours, const Rate& peer) {
        table.rows.push_back(
            {ours.first, ours.second, peer.first, peer.second, ours.second / peer.second});
    };
    const Rate native("the processor's float", dot_rate<float>(vectors, [](auto& a, auto& b) {
                          return std::inner_product(a.begin(), a.end(), b.begin(), 0.0F);
                      }));
    add({"flma::dot: log32",
         dot_rate<flma::log32>(vectors, [](auto& a, auto& b) { return flma::dot(a, b); })},
        native);
    const std::vector<Rate> matmuls = matmul_rates(size);
    const Rate& peer = matmuls.empty() ? native : matmuls[0];
    const auto block = [](auto& a, auto& b) { return flma::dot<flma::Summation::block>(a, b); };
    add({"flma::dot, block accumulator: log16", dot_rate<flma::log16>(vectors, block)}, peer);
    add({"flma::dot, block accumulator: log (8, 7), base 2",
         dot_rate<flma::TableNumber<8, 7, flma::Base::two>>(vectors, block)},
        peer);
    for (std::size_t i = 1; i < matmuls.size(); ++i) add(matmuls[i], peer);
    return {table,
            matmuls.empty()
                ? "matmul was not timed: it needs python3 with numpy, and the flmagen package."
                : fmt::format("matmul, from the Python package, multiplies two {0} by {0} matrices "
                              "of normally distributed numbers with the block accumulator. Its "
                              "time includes converting the numbers to and from the unit's format. "
                              "flma::dot, from the C++ library, sums vectors of 128 terms, and its "
                              "time includes converting each sum back to the operands' format.",
                              size)};
}

} // namespace flmagen
