#include "flma/table_derive.hpp"

#include "flma/derive.hpp"
#include "flma/internal/complaint.hpp"
#include "flma/table_contents.hpp"
#include "flma/table_tuning.hpp"

#include <cmath>
#include <stdexcept>

namespace flma {
namespace {

// These numbers decide the bits of every unit that derives its tables, so they must not change.
/// Up to this many address bits, a direct table uses the least energy.
constexpr int widest_direct = 10;
/// Up to this many result bits, linear interpolation uses the least energy.
constexpr int widest_linear = 17;
/// Up to this many result bits, one reduction with 9 address bits is enough.
constexpr int widest_single = 27;
constexpr int usual_address = 8; ///< A larger first table saves little energy for much area.
/// An odd step makes full use of its radix-4 digits. A step of 7 needs 8 address bits.
constexpr int usual_step = 7;
constexpr int least_step = 3; ///< The smallest step that is ever derived.
/// The fewest address bits of a reduction, and of any derived table.
constexpr int least_address = 3;
/// The inner cut keeps at least this many bits below the last table's address.
constexpr int inner_margin = 3;
/// The search takes three steps, or rungs, to widen each of the three cuts by a bit.
constexpr int rungs_per_bit = 3;
/// If this many guard bits do not meet the error target, the shape is at fault.
constexpr int most_guard_bits = 12;
/// The guard bits of the shape that is validated first, and is used if no candidate passes.
constexpr int ample_guard_bits = 5;
/// At most this many inputs at the top of the domain are tried, to learn whether the result needs a
/// clamp.
constexpr long most_end_inputs = 4096;

/// The number of result bits that are still meaningful, given the allowed error.
int kept_bits(const TableWishes& wish) {
    if (wish.max_ulp < 1) return wish.y_bits;
    return std::max(2, wish.y_bits - std::ilogb(wish.max_ulp));
}

/// The precision that the approximation needs. To be monotonic it must tell all inputs apart.
int needed_bits(const TableWishes& wish) {
    const int tighter = wish.max_ulp < 1 ? -std::ilogb(2 * wish.max_ulp - 1) : 0;
    return std::max(kept_bits(wish) + tighter, wants_monotonic(wish) ? wish.x_bits : 0);
}

/// Chooses all of the shape except its cuts.
TableShape outline(const TableWishes& wish) {
    TableShape at{wish.function, wish.base, wish.x_bits, wish.y_bits, wish.extended};
    const int bits = needed_bits(wish);
    // Reducing the argument by bits / 3 puts the omitted cubic term below the last bit. Two more
    // bits make the squarer smaller.
    const int reach = divided_up(bits, 3) + 2;
    const bool direct = wish.address
                            ? *wish.address == at.x_bits
                            : at.x_bits + int{at.extended} <= widest_direct && !wish.multiplier;
    const bool reducing = wish.step || wish.inner_cut || wish.square_cut;
    const bool linear = wish.address ? 2 * *wish.address >= bits : bits <= widest_linear;
    const bool single =
        !wish.step && (wish.address ? 3 * *wish.address >= bits : bits <= widest_single);
    const int first = wish.address.value_or(std::min(usual_address, at.x_bits - 1));
    at.reductions = wish.reductions.value_or(
        !reducing && (direct || linear) ? 0
        : single                        ? 1
                                        : 1 + std::max(1, divided_up(reach - first,
                                                                     std::max(1, wish.step.value_or(usual_step)))));
    const int address = at.reductions > 1    ? std::min(first, std::max(least_address, reach / 2))
                        : at.reductions == 1 ? std::max(least_address, divided_up(bits, 3))
                                             : std::max(least_address, divided_up(bits, 2));
    at.address = wish.address.value_or(
        at.reductions == 0 && direct ? at.x_bits
                                     : std::min({address, at.x_bits - 1, max_table_address_bits}));
    if (at.reductions > 1)
        at.step = wish.step.value_or(std::clamp(
            divided_up(reach - at.address, at.reductions - 1) | 1, least_step, usual_step));
    // The radix-4 digits are fully used if a multiplier above 1 has an even width, or one below 1
    // has an odd width.
    const bool below_one =
        at.function == Function::log && (at.reductions > 0 || at.base == Base::e);
    const int least =
        at.reductions > 0 ? at.address + int{below_one} : std::max(1, bits - at.address + 1);
    if (!at.direct())
        at.multiplier = wish.multiplier.value_or(below_one ? least | 1 : least + least % 2);
    return at;
}

/// Sets the cuts for one step, or rung, of the search. Each rung widens one cut by a bit: the
/// square's, then the inner one, and then the final sum's.
TableShape on_rung(TableShape at, const TableWishes& wish, int rung) {
    const int base = kept_bits(wish) + (at.direct() ? 0 : 1);
    const bool exp = at.function == Function::exp;
    at.cut = wish.cut.value_or(
        std::max(base + rung / rungs_per_bit, exp && at.reductions > 0 ? at.multiplier : 0));
    if (at.reductions == 0) return at;
    const int shared = bit_length<std::int64_t>(exp ? at.reductions - 1 : at.reductions / 2);
    const int reach = at.address + (at.reductions - 1) * at.step;
    at.inner_cut = wish.inner_cut.value_or(std::max(
        {base + shared + (rung + 1) / rungs_per_bit, reach + inner_margin, exp ? at.cut : 0}));
    if (!exp && at.base == Base::e) {
        if (!wish.cut) at.cut = std::max(at.cut, wish.square_cut.value_or(0));
        at.square_cut = wish.square_cut.value_or(at.cut);
        return at;
    }
    at.square_cut = wish.square_cut.value_or(
        std::max(at.inner_cut, exp ? base + shared + 1 + (rung + 2) / rungs_per_bit : at.cut));
    if (!wish.inner_cut) at.inner_cut = std::min(at.inner_cut, at.square_cut);
    if (!wish.cut && exp) at.cut = std::min(at.cut, at.inner_cut);
    return at;
}

void validate(const TableShape& at, const TableWishes& wish) {
    const auto require = [&](const char* name, int value, int low, int high, const char* reason) {
        if (const internal::Range range{name, value, low, high, reason}; !range.holds())
            throw std::invalid_argument(internal::complaint(range,
                                                            {{"address", wish.address},
                                                             {"reductions", wish.reductions},
                                                             {"step", wish.step},
                                                             {"multiplier", wish.multiplier},
                                                             {"cut", wish.cut},
                                                             {"inner-cut", wish.inner_cut},
                                                             {"square-cut", wish.square_cut}},
                                                            wish.flag_prefix));
    };
    const auto refuse = [&](const char* name, const std::optional<int>& given, const char* reason) {
        if (given)
            throw std::invalid_argument(wish.flag_prefix + name + " has no effect " + reason);
    };
    const bool exp = at.function == Function::exp;
    require("reductions", at.reductions, 0, max_reductions, "its range");
    require("address", at.address, std::min(at.x_bits, at.reductions > 0 ? least_address : 2),
            std::min(max_table_address_bits, at.x_bits - int{at.reductions > 0}),
            "at most the input's bits, and fewer in a reduction");
    require("cut", at.cut, 2, max_internal_bits, "its range");
    if (at.reductions < 2) refuse("step", wish.step, "with fewer than two reductions");
    if (at.direct()) refuse("multiplier", wish.multiplier, "in a direct table");
    if (at.reductions == 0) {
        refuse("inner-cut", wish.inner_cut, "without a reduction");
        refuse("square-cut", wish.square_cut, "without a reduction");
        require("multiplier", at.multiplier, 0, std::max(at.cut, needed_bits(wish)) + 2,
                "little more than the last sum's bits");
        return;
    }
    if (at.reductions > 1) require("step", at.step, 1, max_table_step_bits, "its range");
    require("multiplier", at.multiplier, at.address + int{!exp}, at.address + 8,
            "at least as fine as the address");
    const int reach = at.address + (at.reductions - 1) * at.step;
    require("inner-cut", at.inner_cut, reach + inner_margin, max_internal_bits,
            "three bits past the last table's address");
    if (exp)
        require("cut", at.cut, at.multiplier, at.inner_cut,
                "from the multiplier's bits to the inner cut");
    if (exp || at.base == Base::two)
        require("square-cut", at.square_cut, at.inner_cut, max_internal_bits,
                "at least the inner cut");
    else
        require("square-cut", at.square_cut, 2, at.cut, "at most the cut");
}

/// Records whether the result needs a clamp at either end of its range. The top end is checked on
/// the inputs that could overflow.
void find_ends(Tables& tables) {
    const TableShape& at = tables.shape;
    const bool exp = at.function == Function::exp;
    tables.underflows = tables.worst_ulp >= 1;
    // ln x and an extended exp stay at least 1/4 below the top of their result's range.
    if (at.extended || (!exp && at.base == Base::e)) {
        tables.overflows = tables.bound_ulp >= std::ldexp(0.25, at.y_bits);
        return;
    }
    const double near = std::ldexp(2 * tables.bound_ulp, at.x_bits - at.y_bits) + 1;
    tables.overflows = near > most_end_inputs;
    const TableFunction<Integer> model(tables);
    Integer x = at.domain() - 1;
    for (int i = 0; !tables.overflows && i < near && x >= 0; ++i, --x)
        tables.overflows = model.unheld(x) > model.held(x);
}

} // namespace

bool wants_monotonic(const TableWishes& wishes) {
    return wishes.max_ulp <= 1 && wishes.x_bits <= max_tuned_x_bits;
}

bool fulfils(const Tables& tables, const TableWishes& wishes) {
    return tables.worst_ulp < wishes.max_ulp && (tables.monotonic || !wants_monotonic(wishes));
}

std::shared_ptr<const Tables> derive_tables(const TableWishes& wishes) {
    if (!(wishes.max_ulp > 0.5 && wishes.max_ulp <= std::ldexp(1.0, wishes.y_bits)))
        throw std::invalid_argument("--max-ulp must be above 0.5, which rounding alone takes, and "
                                    "within the result's range");
    if (wishes.extended && (wishes.function != Function::exp || wishes.base != Base::e))
        throw std::invalid_argument("--extended has an effect only on exp in base e");
    const TableShape outlined = outline(wishes);
    const int spare = needed_bits(wishes) - kept_bits(wishes);
    const TableShape ample = on_rung(outlined, wishes, rungs_per_bit * (spare + ample_guard_bits));
    validate(ample, wishes);
    const Tuner tuner(ample);
    const auto finished = [](Tables tables) {
        size_values(tables);
        find_ends(tables);
        return std::make_shared<const Tables>(std::move(tables));
    };
    TableShape last;
    for (int rung = 0; rung <= rungs_per_bit * (spare + most_guard_bits); ++rung) {
        const TableShape shape = on_rung(outlined, wishes, rung);
        if (std::exchange(last, shape) == shape) continue;
        try {
            validate(shape, wishes);
        } catch (const std::invalid_argument&) {
            continue; // a wider rung may suit what was given
        }
        Tables tables = fill_tables(shape);
        tuner.tune(tables, wishes.max_ulp, wants_monotonic(wishes));
        if (fulfils(tables, wishes)) return finished(std::move(tables));
    }
    Tables tables = fill_tables(ample);
    tuner.tune(tables, HUGE_VAL, false);
    return finished(std::move(tables));
}

} // namespace flma
