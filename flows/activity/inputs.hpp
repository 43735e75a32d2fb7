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
    /// `first` counts the file's rows, which repeat in both directions.
    Rows rows(std::ptrdiff_t first, std::size_t count, bool resetting = false) {
        return rows_from(random_, first, count, resetting);
    }
    /// One row within the ranges, from another source of random numbers. There must be no file.
    [[nodiscard]] Rows random_row(Random& random) const { return rows_from(random, 0, 1, false); }

    std::string description;
    std::vector<std::string> warnings;

private:
    struct Bounds {
        Integer least;
        Integer count;
        bool is_reset = false;
        bool yields = false; ///< To a column of the vectors, as a reset does.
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
    std::size_t macro_outputs_; ///< They follow the inputs in each row, and are always random.
    VectorFile file_;
};

} // namespace flmagen
