// Least squares by Householder's QR, in log32 and in float32, against a 64-digit reference.
#include "base/parallel.hpp"
#include "base/random.hpp"
#include "flma/flma.hpp"
#include "flows/studies/study.hpp"

#include <Eigen/Eigenvalues>
#include <fmt/format.h>

#include <span>

namespace flmagen {
namespace {

using PapersLog32 = flma::Number<8, 23, 1, 1, 24, 9>;
constexpr int reference_bits = 213; // 64 digits

/// Each arithmetic sums products as its own dot unit does.
float inner_product(std::span<const float> a, std::span<const float> b) {
    float sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) sum = std::fma(a[i], b[i], sum);
    return sum;
}

PapersLog32 inner_product(std::span<const PapersLog32> a, std::span<const PapersLog32> b) {
    return flma::dot(a, b);
}

/// The table method, with the block accumulator.
using TableLog32 = flma::TableNumber<8, 23>;
TableLog32 inner_product(std::span<const TableLog32> a, std::span<const TableLog32> b) {
    return flma::dot<flma::Summation::block>(a, b);
}

flma::Real inner_product(std::span<const flma::Real> a, std::span<const flma::Real> b) {
    flma::Real sum;
    for (std::size_t i = 0; i < a.size(); ++i) sum = sum + a[i] * b[i];
    return sum;
}

/// Solves the system whose right-hand side is the last column.
template <class T, class Convert>
std::vector<T> householder_solve(const Eigen::MatrixXd& system, const Convert& convert) {
    using std::sqrt;
    const auto n = static_cast<std::size_t>(system.rows());
    std::vector<std::vector<T>> columns;
    for (const auto& column : system.colwise())
        std::transform(column.begin(), column.end(), std::back_inserter(columns.emplace_back()),
                       convert);
    for (std::size_t k = 0; k < n; ++k) {
        std::vector<T> mirror(columns[k].begin() + static_cast<std::ptrdiff_t>(k),
                              columns[k].end());
        const T norm = sqrt(inner_product(mirror, mirror));
        mirror[0] = mirror[0] < convert(0) ? mirror[0] - norm : mirror[0] + norm;
        const T scale = convert(2) / inner_product(mirror, mirror);
        for (std::size_t j = k; j <= n; ++j) {
            const T along = scale * inner_product(mirror, std::span(columns[j]).subspan(k));
            for (std::size_t i = k; i < n; ++i)
                columns[j][i] = columns[j][i] - along * mirror[i - k];
        }
    }
    std::vector<T> x(n);
    for (std::size_t i = n; i-- > 0;) {
        std::vector<T> row;
        for (std::size_t j = i + 1; j < n; ++j) row.push_back(columns[j][i]);
        x[i] = (columns[n][i] - inner_product(row, std::span(x).subspan(i + 1))) / columns[i][i];
    }
    return x;
}

/// A random symmetric matrix, with a right-hand side as its last column. Its singular values, which
/// are the magnitudes of its eigenvalues, are rescaled to give the condition number.
Eigen::MatrixXd random_system(Random random, int n, double condition) {
    Eigen::MatrixXd matrix(n, n);
    for (int i = 0; i < n; ++i)
        for (int j = 0; j <= i; ++j) matrix(i, j) = matrix(j, i) = 4 * random.uniform() - 2;
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> parts(matrix);
    const Eigen::ArrayXd singular = parts.eigenvalues().array().abs();
    const Eigen::ArrayXd share =
        (singular - singular.minCoeff()) / (singular.maxCoeff() - singular.minCoeff());
    const Eigen::VectorXd stretched = parts.eigenvalues().array().sign() * singular.maxCoeff() *
                                      (share + (1 - share) / condition);
    Eigen::MatrixXd system(n, n + 1);
    system.leftCols(n) =
        parts.eigenvectors() * stretched.asDiagonal() * parts.eigenvectors().transpose();
    for (int i = 0; i < n; ++i) system(i, n) = random.uniform();
    return system;
}

/// The distances of float32's and the two log32s' solutions from the reference.
std::array<double, 3> solution_errors(const Eigen::MatrixXd& system) {
    const auto reference = householder_solve<flma::Real>(
        system, [](double value) { return flma::Real(value, reference_bits); });
    const auto distance = [&](const auto& x) {
        double squares = 0;
        for (std::size_t i = 0; i < x.size(); ++i)
            squares += std::pow(static_cast<double>(x[i]) - reference[i].to_double(), 2);
        return std::sqrt(squares);
    };
    return {distance(householder_solve<float>(
                system, [](double value) { return static_cast<float>(value); })),
            distance(householder_solve<PapersLog32>(
                system, [](double value) { return PapersLog32(value); })),
            distance(householder_solve<TableLog32>(
                system, [](double value) { return TableLog32(value); }))};
}

Page least_squares_study(Lab& lab) {
    const int n = lab.options.quick ? 8 : 64;
    constexpr std::size_t trials = 5;
    constexpr std::size_t decades = 11;
    std::vector<std::array<double, 3>> errors(trials * decades);
    parallel_for(errors.size(), lab.options.jobs, [&](std::size_t i, int) {
        const std::size_t decade = i / trials;
        errors[i] = solution_errors(random_system(Random(1, i), n, std::pow(10.0, decade)));
    });
    Table table{
        fmt::format("Mean distance from the reference solution, of {} trials on {} x {} matrices",
                    trials, n, n),
        {"Condition number", "float32", "log32", "log32 / float32", "log32, tables and block",
         "The same / float32"}};
    Plot plot{
        "Error of the solution", {"Condition number", true}, {"Mean 2-norm of the error", true}};
    double log_ratios = 0;
    std::array<int, 3> breakdowns{};
    for (std::size_t decade = 0; decade < decades; ++decade) {
        std::array<double, 3> mean{};
        std::size_t solved = 0;
        for (const std::array<double, 3>& trial :
             std::span(errors).subspan(decade * trials, trials)) {
            for (const int kind : {0, 1, 2}) breakdowns[kind] += std::isfinite(trial[kind]) ? 0 : 1;
            if (!std::isfinite(trial[0] + trial[1] + trial[2])) continue;
            ++solved;
            for (const int kind : {0, 1, 2}) mean[kind] += trial[kind];
        }
        if (solved == 0) continue;
        for (double& sum : mean) sum /= static_cast<double>(solved);
        const double condition = std::pow(10.0, decade);
        table.rows.push_back(
            {condition, mean[0], mean[1], mean[1] / mean[0], mean[2], mean[2] / mean[0]});
        plot["float32"].points.push_back({condition, mean[0]});
        plot["log32"].points.push_back({condition, mean[1]});
        plot["tables and block"].points.push_back({condition, mean[2]});
        log_ratios += std::log(mean[1] / mean[0]);
    }
    const double ratio = std::exp(log_ratios / static_cast<double>(table.rows.size()));
    Table claims = claims_table();
    add_claim(claims, "log32 stays roughly even with float32 (holds within a factor of 2)",
              fmt::format("{:.2f} times the error, as a geometric mean", ratio), ratio < 2);
    const char* method =
        "log32 is the paper's 32-bit logarithmic format, here with the paper's 9-bit divisor (s = "
        "9) in its logarithm. The variant with tables and block computes exp and log from lookup "
        "tables, and sums in fixed point with one shared exponent. In each arithmetic, inner "
        "products are summed as its own inner-product unit sums them, and every other operation is "
        "rounded separately. The reference solution is computed with 64 decimal digits.";
    return {
        "Least squares by Householder QR",
        {claims, plot, table,
         fmt::format("A trial is left out of the means if a solver met a zero pivot. That happened "
                     "{} times in float32, {} in log32, and {} with tables and block.",
                     breakdowns[0], breakdowns[1], breakdowns[2]),
         method}};
}

} // namespace

Study qr_study() {
    return {"qr", "Least squares by Householder QR, log32 against float32", least_squares_study};
}

} // namespace flmagen
