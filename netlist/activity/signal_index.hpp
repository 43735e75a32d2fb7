// Finds a design's buses among a file's signals, however those are cut up and numbered.
#pragma once

#include "netlist/activity/signal_names.hpp"
#include "netlist/mapped/netlist.hpp"

#include <set>
#include <unordered_map>

namespace flmagen {

class SignalIndex {
public:
    enum class Depth { own, all_below };

    /// Letter case is ignored where the file has one spelling, and the name is not among the
    /// `clashing` ones, which are in lower case.
    SignalIndex(const SignalNames& names, std::uint32_t scope, Depth depth,
                const std::set<std::string>& clashing);

    /// The sources of all that the file has under the bus's name, least significant first. They are
    /// in the order of the file's own ranges, and where it has only single bits in that of the bus,
    /// unless Verilator wrote it.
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
        std::vector<Bit> bits{}; ///< By their indices, each once; filled when first needed.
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
