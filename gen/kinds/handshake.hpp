// The kind of pipelined unit whose operations come with a valid bit, and may be stalled.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

enum class Handshake { valid, ready, none };

/// The traces that energy is measured on have a valid operation in `busy_share` of their cycles,
/// evenly spread.
std::shared_ptr<const UnitKind> with_handshake(Handshake handshake, double busy_share = 1);

} // namespace flmagen
