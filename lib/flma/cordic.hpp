// Bit-exact models of the hyperbolic CORDIC exp and log, which serve as baselines.
#pragma once

#include "flma/shift_add.hpp"

namespace flma {

struct Cordic {
    int x_bits = 23;
    int y_bits = 23;
    int I = 0; ///< Rotations, counting the repeated ones.
    int l = 0; ///< Fractional bits of the angle.
    int p = 0; ///< Fractional bits of the coordinates.

    [[nodiscard]] int working_bits() const { return std::max(l, p) + 4; }
    /// Whether a vectoring step with this shift updates the x coordinate. Later steps would change
    /// x by less than its last bit, so they skip the update.
    [[nodiscard]] bool moves_major(int shift) const { return 2 * shift <= p + 2; }
};

/// The shift of each rotation: 1, 2, 3, 4, 4, 5, ..., where 4, 13, 40 and 121 are repeated.
inline std::vector<int> cordic_shifts(int rotations) {
    std::vector<int> shifts;
    for (int shift = 1, repeated = 4; std::ssize(shifts) < rotations; ++shift) {
        shifts.push_back(shift);
        if (shift != repeated) continue;
        shifts.push_back(shift);
        repeated = 3 * shift + 1;
    }
    shifts.resize(rotations);
    return shifts;
}

template <class T>
struct CordicConstants {
    explicit CordicConstants(const Cordic& at) : shifts(cordic_shifts(at.I)) {
        const Real one(1.0, working_precision(std::max(at.l, at.p)));
        Real gain = one;
        for (const int shift : shifts) {
            angles.push_back(convert<T>(ldexp(atanh(ldexp(one, -shift)), at.l).nearest()));
            gain = gain * sqrt(one - ldexp(one, -2L * shift));
        }
        inverse_gain = convert<T>(ldexp(one / gain, at.p).nearest());
    }

    std::vector<int> shifts;
    std::vector<T> angles; ///< atanh 2^-shift.
    T inverse_gain;
};

/// CORDIC in rotation mode, from (1, 1) / gain. The two coordinates stay equal, so only one is
/// kept.
template <class T>
class CordicExp {
public:
    explicit CordicExp(const Cordic& parameters) : at_(parameters), constants_(parameters) {}

    [[nodiscard]] T operator()(const T& x) const {
        T angle = x << (at_.l - at_.x_bits);
        T value = constants_.inverse_gain;
        for (int i = 0; i < at_.I; ++i) {
            const bool back = angle < 0;
            const T term = value >> constants_.shifts[i];
            value += term - 2 * gated(back, term);
            angle -= constants_.angles[i] - 2 * gated(back, constants_.angles[i]);
        }
        const int dropped = at_.p - at_.y_bits;
        const T one = power_of_two<T>(at_.y_bits);
        return std::clamp<T>(((value + (power_of_two<T>(dropped) >> 1)) >> dropped) - one, 0,
                             one - 1);
    }

private:
    Cordic at_;
    CordicConstants<T> constants_;
};

/// CORDIC in vectoring mode, from (v + 1, v - 1), whose hyperbolic angle is ln(v) / 2.
template <class T>
class CordicLog {
public:
    explicit CordicLog(const Cordic& parameters) : at_(parameters), constants_(parameters) {}

    [[nodiscard]] T operator()(const T& x) const {
        T minor = x << (at_.p - at_.x_bits);
        T major = minor + power_of_two<T>(at_.p + 1);
        T angle = 0;
        for (int i = 0; i < at_.I; ++i) {
            const bool back = minor < 0;
            const T from_major = major >> constants_.shifts[i];
            const T from_minor = minor >> constants_.shifts[i];
            if (at_.moves_major(constants_.shifts[i]))
                major -= from_minor - 2 * gated(back, from_minor);
            minor -= from_major - 2 * gated(back, from_major);
            angle += constants_.angles[i] - 2 * gated(back, constants_.angles[i]);
        }
        const int dropped = at_.l - at_.y_bits;
        return std::clamp<T>((2 * angle + (power_of_two<T>(dropped) >> 1)) >> dropped, 0,
                             power_of_two<T>(at_.y_bits) - 1);
    }

private:
    Cordic at_;
    CordicConstants<T> constants_;
};

} // namespace flma
