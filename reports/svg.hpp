// Plots and pictures as SVG, without their titles.
#pragma once

#include "reports/page.hpp"

namespace flmagen {

/// For HTML and SVG alike.
std::string escape_markup(const std::string& text);

/// Points that an axis cannot show, such as zero on a logarithmic one, are left out.
std::string to_svg(const Plot& plot);
std::string to_svg(const Bars& bars);
std::string to_svg(const Floorplan& plan);
inline std::string to_svg(const Drawing& drawing) { return drawing.svg; }

} // namespace flmagen
