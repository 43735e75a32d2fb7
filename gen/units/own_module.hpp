// The parameters of the unit `rtl`, which is a user's own combinational module. Reading it takes
// Yosys, so flows/rtl makes the unit.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

inline constexpr const char* own_module_unit = "rtl";

struct OwnModuleParameters {
    std::vector<std::string> sources{};
    std::string top{};
    std::vector<std::string> includes{};
    std::vector<std::string> defines{};
    std::vector<std::string> parameters{};
    std::vector<std::string> ranges{};

    void bind(FlagBinder& flags);
    /// Always throws InputError, since only the flmagen program can make this unit.
    [[nodiscard]] static Unit make();
};

} // namespace flmagen
