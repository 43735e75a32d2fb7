// The named ports of a dot unit's four pieces of logic. T is a Word where they are wired, an
// Integer where they are sampled, and an int for their widths. A port that an accumulator has no
// use for is zero bits wide. The product's stages are those of one lane; in the other pieces, a
// port that belongs to a term holds every lane's, from the low bits up.
#pragma once

#include <tuple>
#include <vector>

namespace flmagen {

/// The tracker lies at the unit's input. It keeps the scale of a block accumulator, which changes
/// seldom, so that a term need not take its exponent along.
template <class T>
struct TrackerInputs {
    T a{};
    T b{};
    T scale{}; ///< Of the terms before.
    T first{}; ///< Set for a vector's first term.
    auto fields() { return std::tie(a, b, scale, first); }
};

template <class T>
struct TrackerOutputs {
    T scale{};   ///< With this term. It is valid only if `changed`.
    T changed{}; ///< Always set for a vector's first term.
    T tag{};     ///< What the product's stages need to know of the scale.
    auto fields() { return std::tie(scale, changed, tag); }
};

/// The product's stages give one word, the term.
template <class T>
struct TermInputs {
    T a{};
    T b{};
    T tag{};
    auto fields() { return std::tie(a, b, tag); }
};

/// The accumulator's loop gives one word, the next sum.
template <class T>
struct LoopInputs {
    T term{};
    T sum{};
    T empty{};        ///< While it is set, `sum` counts as zero.
    T scale{};        ///< With this term.
    T scale_before{}; ///< That of `sum`. The two differ only if `changed`.
    T changed{};
    auto fields() { return std::tie(term, sum, empty, scale, scale_before, changed); }
};

/// The conversion gives the unit's results.
template <class T>
struct FinishedSum {
    T sum{};
    T scale{};
    auto fields() { return std::tie(sum, scale); }
};

/// The ports in the order of a graph's.
template <template <class> class Ports, class T>
std::vector<T> listed(Ports<T> ports) {
    return std::apply([](const auto&... field) { return std::vector<T>{field...}; },
                      ports.fields());
}

/// The inverse of `listed`.
template <template <class> class Ports, class T>
Ports<T> named(const std::vector<T>& list) {
    Ports<T> ports;
    auto next = list.begin();
    std::apply([&](auto&... field) { ((field = *next++), ...); }, ports.fields());
    return ports;
}

} // namespace flmagen
