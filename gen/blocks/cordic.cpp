#include "gen/blocks/cordic.hpp"

#include "gen/blocks/bit_heap.hpp"
#include "gen/blocks/rom.hpp"

namespace flmagen {
namespace {

using Constants = flma::CordicConstants<Integer>;

int signed_width(const Integer& magnitude) { return flma::bit_length(magnitude) + 1; }

/// Clamps a signed word to the range of `width` unsigned bits.
Word clamped(Builder& b, const Word& word, int width) {
    return gated(b, !word.back(), saturated(b, word, width));
}

/// Computes the directions of all rotations in advance, from the angle alone. The residual angle
/// needs fewer bits at each step.
Word rotation_directions(Builder& b, Choices& choices, const flma::Cordic& at,
                         const Constants& constants, const Word& x) {
    Integer bound = flma::exp_domain(at.x_bits) << (at.l - at.x_bits); // -bound <= angle < bound
    Word angle = concatenate({shifted(x, at.l - at.x_bits), {low}});
    Word backwards;
    for (int i = 0; i < at.I; ++i) {
        b.begin_block({"angle" + std::to_string(i + 1), "CORDIC angle update"});
        const Signal back = backwards.emplace_back(angle.back());
        const Integer& step = constants.angles[i];
        bound = std::max<Integer>(step, bound - step);
        const int width = signed_width(bound - 1);
        const Word operand = select(b, back, constant(step, width), constant(-step, width));
        angle = resized(
            add(b, choices.adder("cordic.angles"), sign_extended(angle, width), operand), width);
    }
    return backwards;
}

} // namespace

Word cordic_exp(Builder& b, Choices& choices, const flma::Cordic& at, const Word& x) {
    const Constants constants(at);
    const Word backwards = rotation_directions(b, choices, at, constants, x);
    b.prefer_cut();
    // The first rotations have so few outcomes that a table is smaller than their adders.
    const int tabled =
        std::min(at.I, 5 + choices.pick("cordic.tabled_rotations", {"5", "6", "7", "8"}, 2));
    std::vector<Integer> table = {constants.inverse_gain};
    for (int i = 0; i < tabled; ++i)
        for (std::size_t k = 0, size = table.size(); k < size; ++k) {
            table.emplace_back(table[k] - (table[k] >> constants.shifts[i]));
            table[k] += table[k] >> constants.shifts[i];
        }
    b.begin_block({"rotate" + std::to_string(tabled), "Lookup table (ROM) of the first rotations"});
    Word value = rom(b, choices, "cordic.rom", resized(backwards, tabled), {table, at.p + 2});
    for (int i = tabled; i < at.I; ++i) {
        b.begin_block({"rotate" + std::to_string(i + 1), "CORDIC rotation"});
        const Adder adder = choices.adder(2 * constants.shifts[i] <= at.p ? "cordic.early_rotations"
                                                                          : "cordic.rotations");
        value =
            add_or_subtract(b, adder, value, shifted(value, -constants.shifts[i]), backwards[i]);
    }
    b.begin_block({"round", "Rounding and saturation"});
    const int dropped = at.p - at.y_bits;
    const Word offset =
        constant((flma::power_of_two(dropped) >> 1) - flma::power_of_two(at.p), at.p + 3);
    return clamped(
        b, slice(add(b, choices.adder("cordic.round"), value, offset), dropped, at.y_bits + 3),
        at.y_bits);
}

Word cordic_log(Builder& b, Choices& choices, const flma::Cordic& at, const Word& x) {
    const Constants constants(at);
    const Word fraction = shifted(x, at.p - at.x_bits);
    Word minor = concatenate({fraction, {low}});
    Word major = concatenate({fraction, {low, high}});
    // |minor| is at most 3 tanh(remaining angle). Each step's truncations add a small error to that
    // angle.
    const Integer disturbance = flma::shifted<Integer>(2, at.l - at.p) + 2;
    Integer angle_left = flma::log_step(0, at.l) / 2 + 1;
    BitHeap angle(at.l + 3);
    for (int i = 0; i < at.I; ++i) {
        b.begin_block({"rotate" + std::to_string(i + 1), "CORDIC rotation"});
        const int shift = constants.shifts[i];
        const Signal back = minor.back();
        angle_left =
            std::max<Integer>(constants.angles[i], angle_left - constants.angles[i]) + disturbance;
        const int width = std::min(
            at.p + 3, signed_width(flma::shifted<Integer>(3 * angle_left, at.p - at.l) + 2));
        const Word from_minor = shifted(sign_extended(minor, width_of(major) + shift), -shift);
        minor = add_or_subtract(
            b, choices.adder(at.moves_major(shift) ? "cordic.early_rotations" : "cordic.rotations"),
            sign_extended(minor, width), shifted(major, -shift), !back);
        if (at.moves_major(shift))
            major = add_or_subtract(b, choices.adder("cordic.major"), major, from_minor, !back);
        angle.add_constant(2 * constants.angles[i]);
        angle.add_multiple(back, -4 * constants.angles[i]);
    }
    b.prefer_cut();
    b.begin_block({"sum", "Sum of the rotation angles"});
    angle.add_constant(flma::power_of_two(at.l - at.y_bits) >> 1);
    return clamped(b, shifted(angle.sum(b, choices.adder("cordic.sum")), at.y_bits - at.l),
                   at.y_bits);
}

} // namespace flmagen
