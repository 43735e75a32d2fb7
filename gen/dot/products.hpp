// The products of log words and of floats.
#pragma once

#include "flma/block.hpp"
#include "gen/dot/parts.hpp"

namespace flmagen {

enum class TermForm { normalized, unnormalized };

/// For unnormalized terms the format must be extended, or in base 2.
std::shared_ptr<const Product> product_of_logs(const flma::Format& format, TermForm form);

std::shared_ptr<const Product> product_of_floats(FloatLayout layout,
                                                 const flma::ProductShape& shape);

} // namespace flmagen
