// A product of two matrices, each element of which is a dot unit's result.
#pragma once

#include "gen/dot/parts.hpp"

namespace flmagen {

/// Operands and results are laid out as for MatrixModel, in gen/units/model.hpp.
Rows matrix_product(const DotParts& parts, const Rows& left, const Rows& right, std::size_t length);

} // namespace flmagen
