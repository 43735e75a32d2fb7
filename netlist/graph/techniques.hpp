// The optimizations that a run can leave out, so that each one's worth can be measured.
#pragma once

#include <array>
#include <bitset>

namespace flmagen {

enum class Technique {
    glitch_pricing,
    refined_cuts,
    search,
    compressor_trees,
    adder_cells,
    polarity,
    energy_mapping,
    two_mappings,
    toggle_sizing,
};

struct TechniqueDescription {
    const char* name; ///< The name that --without takes.
    const char* summary;
    const char* otherwise; ///< What a run does instead when the technique is left out.
};

/// In the order of the enumeration.
inline constexpr std::array<TechniqueDescription, 9> all_techniques = {{
    {"glitch-pricing", "Cuts priced by simulated glitches", "zero-delay toggles, and no refining"},
    {"refined-cuts", "Each cut refined as a weighted minimum cut", "the cuts as first found"},
    {"search", "A search over each adder and structure", "the best one kind of adder throughout"},
    {"compressor-trees", "Compressor trees ordered by arrival", "chains"},
    {"adder-cells", "Full- and half-adder cells", "plain gates"},
    {"polarity", "Adders and registers on inverted values", "true values throughout"},
    {"energy-mapping", "Gates weighted by energy for ABC", "area alone"},
    {"two-mappings", "Two mappings, of which simulation picks one", "one mapping"},
    {"toggle-sizing", "Sizes and pins chosen by toggles", "equal toggles on every net"},
}};

/// The set of techniques in use. By default it holds all of them.
class Techniques {
public:
    void leave_out(Technique technique) { left_out_.set(static_cast<std::size_t>(technique)); }
    [[nodiscard]] bool has(Technique technique) const {
        return !left_out_.test(static_cast<std::size_t>(technique));
    }

private:
    std::bitset<all_techniques.size()> left_out_;
};

} // namespace flmagen
