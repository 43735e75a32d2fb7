// Finds a design's buses among an activity file's signals, however the file splits and numbers
// them.
#pragma once

#include "netlist/activity/signal_names.hpp"
#include "netlist/mapped/netlist.hpp"

#include <set>
#include <unordered_map>

namespace flmagen {

class SignalIndex {
public:
    enum class Depth { own, all_below };

    /// A look-up ignores letter case if the file has only one spelling of the name, and the name is
    /// not in `clashing`, whose entries are in lower case.
    SignalIndex(const SignalNames& names, std::uint32_t scope, Depth depth,
                const std::set<std::string>& clashing);

    /// The source numbers of all the bits that the file has under the bus's name, least significant
    /// first. The direction of the file's own ranges sets the order. If the file has only single
    /// bits, the direction of the bus's range sets it, except in Verilator's SAIF files, where
    /// index 0 is always the least significant.
    std::vector<std::uint32_t> bits_of(const NetPort& bus);

private:
    using Indices = std::array<int, SignalNames::max_dimensions>;
    struct Bit {
        Indices indices;
        std::uint32_t source;
    };
    /// The signals of one name.
    struct Family {
        std::string name;
        std::vector<const SignalNames::Signal*> signals{};
        /// Sorted by indices, without duplicates. It is filled when first needed.
        std::vector<Bit> bits{};
        std::size_t dimensions = 0;
        std::array<std::optional<bool>, SignalNames::max_dimensions> ascends{};

        void fill();
    };

    void gather(const SignalNames& names, std::uint32_t scope, const std::string& prefix,
                Depth depth);
    Family* family_named(const std::string& name);

    const std::set<std::string>& clashing_;
    bool counts_from_right_;
    std::unordered_map<std::string, std::vector<Family>> by_lower_case_;
};

} // namespace flmagen
