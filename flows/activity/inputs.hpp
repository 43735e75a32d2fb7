// The values of a design's inputs, cycle by cycle: random within their ranges, or from a file.
#pragma once

#include "base/random.hpp"
#include "flows/vectors/vectors.hpp"
#include "netlist/mapped/constraints.hpp"

namespace flmagen {

class InputValues {
public:
    static constexpr std::size_t reset_cycles = 4;

    InputValues(const Netlist& netlist, const Constraints& constraints, std::uint64_t seed,
                const std::string& vectors = "");

    [[nodiscard]] std::size_t given_rows() const { return file_.rows.size(); }
    /// `first` is an index into the vector file's rows. It wraps around, and may be negative.
    Rows rows(std::ptrdiff_t first, std::size_t count, bool resetting = false) {
        return rows_from(random_, first, count, resetting);
    }
    /// One row within the ranges, drawn from the caller's random generator. There must be no vector
    /// file.
    [[nodiscard]] Rows random_row(Random& random) const { return rows_from(random, 0, 1, false); }

    std::string description;
    std::vector<std::string> warnings;

private:
    struct Bounds {
        Integer least;
        Integer count;
        bool is_reset = false;
        bool yields = false; ///< A column in the vector file overrides this, as for a reset.
    };

    /// A bit of a bus that is a reset, or is held at a level.
    struct HeldBit {
        std::size_t place;
        bool level;
        bool is_reset;
        bool yields;
        bool in_file = false;
    };

    [[nodiscard]] Rows rows_from(Random& random, std::ptrdiff_t first, std::size_t count,
                                 bool resetting) const;
    void read_file(const std::string& path, const Netlist& netlist);

    Random random_;
    std::vector<PortSpec> ports_;
    std::vector<Bounds> bounds_;
    std::vector<HeldBit> held_;
    /// Macro outputs follow the inputs in each row, and are always random.
    std::size_t macro_outputs_;
    VectorFile file_;
};

} // namespace flmagen
