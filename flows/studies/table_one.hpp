// The figures of the paper's Table I, which several studies set beside their own.
#pragma once

namespace flmagen::table_one {

inline constexpr int bits = 23;
inline constexpr int mhz = 375;

struct Row {
    int cycles;
    double area_um2;
    double energy_pj;
    double misrounded_percent;
};

inline constexpr Row cordic_exp{
    .cycles = 4, .area_um2 = 1738, .energy_pj = 2.749, .misrounded_percent = 9.98};
inline constexpr Row exp{
    .cycles = 2, .area_um2 = 407.2, .energy_pj = 0.512, .misrounded_percent = 9.90};
inline constexpr Row cordic_log{
    .cycles = 4, .area_um2 = 2084, .energy_pj = 3.573, .misrounded_percent = 14.4};
inline constexpr Row log{
    .cycles = 4, .area_um2 = 769.4, .energy_pj = 1.107, .misrounded_percent = 14.8};

} // namespace flmagen::table_one
