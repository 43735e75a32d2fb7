// Reads what a part computes: its storage, its clock gating and its outputs' functions.
#pragma once

#include "liberty/part.hpp"

namespace flmagen::liberty {

/// Sets the cell's kind and all of its expressions but the conditions.
void read_logic(PartDraft& part);

} // namespace flmagen::liberty
