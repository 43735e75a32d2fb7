// Times and verifies a mapped netlist as it stands in the file that users get.
#pragma once

#include "flows/implement/implement.hpp"

namespace flmagen {

/// Writes the netlist. While OpenSTA times that file, it is read back and verified.
Implementation time_and_verify(Mapped mapped, const DesignSource& source, const Bench& bench);

} // namespace flmagen
