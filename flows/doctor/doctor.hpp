// `flmagen doctor`: reports what is installed, and how to install what is missing.
#pragma once

#include "reports/page.hpp"

namespace flmagen {

struct Diagnosis {
    Page page;
    std::string fault; ///< Empty if the main job can run.
};

Diagnosis diagnose();

} // namespace flmagen
