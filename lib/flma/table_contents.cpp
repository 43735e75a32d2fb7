// Each truncation causes an error within a known range. A ROM entry compensates for the midpoint of
// that range, and half the range's width goes into the error bound. Doubles hold only such errors,
// and are only added, multiplied and divided, so the entries are the same on every machine.
#include "flma/table_contents.hpp"

#include <cmath>
#include <utility>

namespace flma {
namespace {

/// The entries are computed with this many extra bits of precision.
constexpr int spare_precision = 64;
/// The bound is multiplied by 1 + second_order * u, where u is the largest first residual. That
/// covers the products of two small errors, and the gain of the later multipliers.
constexpr double second_order = 8;

double unit_of(int bits) { return std::ldexp(1.0, -bits); }

/// The range of a signed error: the computed value minus the exact one.
struct Loss {
    double least = 0;
    double most = 0;

    [[nodiscard]] double middle() const { return (least + most) / 2; }
    [[nodiscard]] double spread() const { return (most - least) / 2; }
    Loss operator+(const Loss& other) const { return {least + other.least, most + other.most}; }
    Loss operator-() const { return {-most, -least}; }
};

Loss cut_loss(int bits, int cut) { return {bits > cut ? unit_of(bits) - unit_of(cut) : 0, 0}; }

struct RowLosses {
    Loss cut;
    /// The +1s that are missing from the negative rows that are not truncated, in units of the
    /// lowest column.
    Integer negations = 0;
};

RowLosses row_losses(const Digits& digits, int shift, int cut) {
    RowLosses losses;
    for (const std::int8_t digit : digits) {
        if (digit != 0 && shift + int{digit == 2} < 0) losses.cut.least -= unit_of(cut);
        if (digit < 0 && shift >= 0) losses.negations += power_of_two(shift);
        shift += 2;
    }
    return losses;
}

/// The error of the partial products, including their missing +1s, for use where no ROM entry
/// compensates for those.
Loss whole_loss(const Digits& digits, int shift, int cut) {
    const RowLosses losses = row_losses(digits, shift, cut);
    return losses.cut + Loss{-std::ldexp(losses.negations.get_d(), -cut), 0};
}

struct Range {
    Integer least;
    Integer most;

    void take(const Range& other) {
        least = std::min(least, other.least);
        most = std::max(most, other.most);
    }
    Range operator+(const Range& other) const { return {least + other.least, most + other.most}; }
    [[nodiscard]] Range moved(int shift) const {
        return {shifted(least, shift), shifted(most, shift)};
    }
    /// The two's complement width that holds the range.
    [[nodiscard]] int bits() const {
        return 1 + bit_length<Integer>(std::max<Integer>({Integer(-1 - least), most, Integer(0)}));
    }
    [[nodiscard]] Integer magnitude() const { return std::max<Integer>(abs(least), abs(most)); }
};

Range exactly(const Integer& value) { return {value, value}; }

Range rows_range(const Range& u, const Digits& digits, int shift) {
    Integer factor = 0;
    for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit)
        factor = 4 * factor + int{*digit};
    const RowLosses losses = row_losses(digits, shift, 0);
    Range product = exactly(factor * u.least);
    product.take(exactly(factor * u.most));
    return product.moved(shift) +
           Range{static_cast<long>(losses.cut.least) - losses.negations, -losses.negations};
}

/// The range of the residual after table k, widened to include zero.
Range residual_range(const Tables& tables, std::size_t k) {
    const TableShape& at = tables.shape;
    const TableStage<Integer>& stage = tables.stages[k];
    const int bits = k == 0 ? at.x_bits : at.inner_cut;
    const Range low{0, power_of_two(bits - stage.reach) - 1};
    const int shift = at.inner_cut - bits;
    Range range;
    for (const TableEntry<Integer>& entry : stage.entries) {
        const Range rest = at.function == Function::log
                               ? rows_range(low, entry.digits, shift - stage.multiplier_bits) +
                                     (k > 0 ? low : Range{})
                           : k == 0 && at.base == Base::two
                               ? rows_range(low, tables.scale, shift - tables.scale_bits)
                               : low.moved(shift);
        range.take(rest + exactly(entry.offset));
    }
    return range;
}

class Filler {
public:
    explicit Filler(const TableShape& shape)
        : at_(shape), precision_(shape.working_bits() + spare_precision), one_(1.0, precision_),
          ln2_(ln2(precision_)), tables_{shape} {}

    Tables fill() && {
        if (at_.reductions == 0) {
            interpolate();
        } else {
            scale();
            for (int k = 0; k < at_.reductions; ++k) reduce(k);
            at_.function == Function::exp ? finish_exp() : finish_log();
        }
        // rounding() centres the error of truncating to the result's bits, so half its range
        // counts.
        tables_.bound_ulp = std::ldexp(error_ + cut_loss(at_.cut, at_.y_bits).spread(), at_.y_bits);
        return std::move(tables_);
    }

private:
    [[nodiscard]] Real real(const Integer& value, int bits) const {
        return ldexp(Real(value, precision_), -bits);
    }
    [[nodiscard]] Real real(double value) const { return {value, precision_}; }
    [[nodiscard]] bool binary() const { return at_.base == Base::two; }
    [[nodiscard]] double rounding() const { return -cut_loss(at_.cut, at_.y_bits).middle(); }
    /// One past the first table's highest address.
    [[nodiscard]] int segments() const {
        if (at_.signed_segments > 0) return at_.signed_segments;
        return static_cast<int>(
                   Integer((at_.domain() - 1) >> (at_.x_bits - at_.address)).get_si()) +
               1;
    }
    [[nodiscard]] bool doubled(const Real& start) const { return at_.extended && ln2_ < start; }
    /// The power of 2 that the result of the first table's entry h is multiplied by.
    [[nodiscard]] int scaling(int h) const {
        return int{h < 0} - int{doubled(real(h, at_.address))};
    }
    /// The real value that the first x of entry h stands for.
    [[nodiscard]] Real start_of(int h) const {
        return real(h, at_.address) + real(int{at_.midpoints}, at_.x_bits + 1);
    }

    static void set_multiplier(TableEntry<Integer>& entry, const Integer& multiplier) {
        entry.multiplier = multiplier;
        entry.digits = radix4_digits(multiplier);
    }

    /// Fills a direct or piecewise-linear table: each segment gets a value and its chord's slope.
    void interpolate() {
        const bool exp = at_.function == Function::exp;
        const Real span = real(power_of_two(at_.x_bits - at_.address) - 1, at_.x_bits);
        // A chord is off by at most span^2 / 8 times the second derivative. That derivative's
        // magnitude is at most 1 for ln, 1.5 for log2, and the function's value for exp.
        const double bend = span.to_double() * span.to_double() / 8;
        tables_.stages.push_back({at_.address, at_.multiplier, -at_.signed_segments});
        for (int h = -at_.signed_segments, end = segments(); h < end; ++h) {
            const Real start = start_of(h);
            TableEntry<Integer> entry{.doubled = doubled(start)};
            const Real first = ldexp(true_value(at_, start), scaling(h));
            const Real last = ldexp(true_value(at_, start + span), scaling(h));
            if (!at_.direct())
                set_multiplier(entry, ldexp((last - first) / span, at_.multiplier).nearest());
            const double tilt =
                (real(entry.multiplier, at_.multiplier) * span - (last - first)).to_double();
            const RowLosses rows =
                row_losses(entry.digits, at_.cut - at_.x_bits - at_.multiplier, at_.cut);
            const Loss loss =
                rows.cut + Loss{std::min(tilt, 0.0), std::max(tilt, 0.0)} +
                (exp ? Loss{0, bend * last.to_double()} : Loss{-bend * (binary() ? 1.5 : 1), 0});
            entry.value =
                ldexp(first + real(rounding() - loss.middle()), at_.cut).nearest() + rows.negations;
            error_ = std::max(error_, loss.spread() + unit_of(at_.cut + 1));
            tables_.stages[0].entries.push_back(std::move(entry));
        }
    }

    /// Sets base 2's constant factor. It is wide enough that rounding it costs a quarter of a unit
    /// in the last place of the sum that it feeds.
    void scale() {
        if (!binary()) return;
        const bool exp = at_.function == Function::exp;
        tables_.scale_bits =
            std::max(2, exp ? at_.inner_cut - at_.address + 1
                            : at_.cut - at_.address - (at_.reductions - 1) * at_.step + 2);
        tables_.scale =
            radix4_digits(ldexp(exp ? ln2_ : one_ / ln2_, tables_.scale_bits).nearest());
    }

    /// Adds table k, with an entry for each address that the residual before it can have.
    void reduce(int k) {
        TableStage<Integer> stage{at_.address + k * at_.step, at_.multiplier};
        int last = 0;
        if (k == 0) {
            stage.first = -at_.signed_segments;
            last = segments() - 1;
        } else {
            const Range addresses =
                residual_range(tables_, k - 1).moved(stage.reach - at_.inner_cut);
            stage.multiplier_bits = stage.reach + 1;
            stage.first = static_cast<int>(addresses.least.get_si());
            last = static_cast<int>(addresses.most.get_si());
        }
        double worst = 0;
        for (int h = stage.first; h <= last; ++h)
            stage.entries.push_back(at_.function == Function::exp ? exp_entry(k, stage, h, worst)
                                                                  : log_entry(k, stage, h, worst));
        error_ += worst;
        tables_.stages.push_back(std::move(stage));
    }

    /// The truncation error of the multiplication by table k's multiplier.
    [[nodiscard]] Loss product_loss(int k, const TableEntry<Integer>& entry,
                                    int multiplier_bits) const {
        const int factor_cut = k + 1 == at_.reductions ? at_.square_cut : at_.inner_cut;
        const int cut = k == 0 ? at_.cut : at_.inner_cut;
        return whole_loss(entry.digits, cut - factor_cut - multiplier_bits, cut) +
               (k == 0 ? Loss{} : cut_loss(factor_cut, cut));
    }

    /// The error of converting x's low bits into the first residual.
    [[nodiscard]] Loss entry_loss() const {
        if (!binary()) return cut_loss(at_.x_bits, at_.inner_cut);
        const double constant = unit_of(at_.address + tables_.scale_bits + 1);
        return row_losses(tables_.scale, entry_shift(), at_.inner_cut).cut +
               Loss{-constant, constant};
    }
    [[nodiscard]] int entry_shift() const {
        return at_.inner_cut - at_.x_bits - tables_.scale_bits;
    }

    /// Builds entry h of exp's table k, and raises `worst` to its error. That error is relative to
    /// the first table's multiplier; finish_exp() adds the error of multiplying by it.
    TableEntry<Integer> exp_entry(int k, const TableStage<Integer>& stage, int h,
                                  double& worst) const {
        const Real unit = k == 0 && binary() ? ln2_ : one_;
        TableEntry<Integer> entry{.doubled = k == 0 && doubled(real(h, stage.reach))};
        const Real start =
            k == 0 ? start_of(h) * unit + real(scaling(h), 0) * ln2_ : real(h, stage.reach);
        const Integer whole =
            ldexp(exp(start + ldexp(unit, -stage.reach - 1)), stage.multiplier_bits).nearest();
        set_multiplier(entry,
                       k == 0 ? whole : Integer(whole - power_of_two(stage.multiplier_bits)));
        const Real multiplier = real(whole, stage.multiplier_bits);
        const Loss product = product_loss(k, entry, stage.multiplier_bits);
        // The final sum adds half an ulp, which is half a unit of its lowest column more than
        // rounding() calls for.
        const double surplus = k == 0 && at_.cut > at_.y_bits ? unit_of(at_.cut + 1) : 0;
        const Loss residual =
            (k == 0 ? entry_loss() : Loss{}) + (k + 1 == at_.reductions ? square_loss() : Loss{});
        const double bias =
            residual.middle() + (product.middle() + surplus) / multiplier.to_double();
        entry.offset = ldexp(start - log(multiplier) - real(bias), at_.inner_cut).nearest();
        if (k == 0) entry.offset += row_losses(tables_.scale, entry_shift(), 0).negations;
        worst = std::max(worst, residual.spread() + unit_of(at_.inner_cut + 1) +
                                    (k == 0 ? 0 : product.spread()));
        return entry;
    }

    TableEntry<Integer> log_entry(int k, const TableStage<Integer>& stage, int h,
                                  double& worst) const {
        TableEntry<Integer> entry;
        const Real start = one_ + real(h, stage.reach);
        const Integer whole =
            ldexp(one_ / (start + real(1, stage.reach + 1)), stage.multiplier_bits).nearest();
        set_multiplier(entry,
                       k == 0 ? whole : Integer(whole - power_of_two(stage.multiplier_bits)));
        const Real multiplier = real(whole, stage.multiplier_bits);
        const RowLosses rows = row_losses(
            entry.digits, (k == 0 ? at_.inner_cut - at_.x_bits : 0) - stage.multiplier_bits,
            at_.inner_cut);
        const Real offset = start * multiplier - one_;
        entry.offset = ldexp(offset, at_.inner_cut).nearest();
        // The value, and not the offset, compensates for the truncated rows, so that the offset
        // keeps few significant bits.
        const Real bias = real(entry.offset, at_.inner_cut) - offset + real(rows.cut.middle());
        entry.offset += rows.negations;
        const Real unit = binary() ? ln2_ : one_;
        const Real rest = real(k == 0 ? rounding() - tail_loss().middle() : 0);
        entry.value = ldexp(rest - (log(multiplier) + bias) / unit, at_.cut).nearest();
        worst = std::max(worst, rows.cut.spread() / unit.to_double() + unit_of(at_.cut + 1));
        return entry;
    }

    /// The squarer's worst error. It occurs when every bit of the widest magnitude is set and the
    /// residual is negative, since the one's complement is then one unit too small.
    [[nodiscard]] Loss square_loss() const {
        const int dropped = 2 * at_.inner_cut - at_.square_cut;
        const int bits = at_.inner_cut - at_.address - (at_.reductions - 1) * at_.step;
        const Integer ones = power_of_two(std::max(bits, 0)) - 1;
        const Integer lost =
            (ones + 1) * (ones + 1) - 2 * shifted<Integer>(half_square(ones, dropped), dropped);
        return {-std::ldexp(lost.get_d(), -2 * at_.inner_cut - 1), 0};
    }

    /// The error of log's series r - r^2/2 in the last residual.
    [[nodiscard]] Loss tail_loss() const {
        const Loss square = -square_loss();
        if (!binary()) return square + cut_loss(at_.inner_cut, at_.cut);
        const double gain = 1 / ln2_.to_double();
        return Loss{0, gain * square.most} +
               whole_loss(tables_.scale, at_.cut - at_.square_cut - tables_.scale_bits, at_.cut);
    }

    [[nodiscard]] double largest_residual(std::size_t k) const {
        return std::ldexp(residual_range(tables_, k).magnitude().get_d(), -at_.inner_cut);
    }

    /// The largest magnitude of the residual after one entry of exp's first table, in base e.
    [[nodiscard]] double own_residual(const TableEntry<Integer>& entry) const {
        const double least = std::ldexp(entry.offset.get_d(), -at_.inner_cut);
        return std::max(-least, least + unit_of(at_.address));
    }

    void finish_exp() {
        const double largest = largest_residual(tables_.stages.size() - 1);
        const double before_cube = std::exchange(error_, 0);
        for (const TableEntry<Integer>& entry : tables_.stages[0].entries) {
            const double r =
                at_.midpoints && at_.reductions == 1 && !binary() ? own_residual(entry) : largest;
            const double relative = before_cube + r * r * r / 6;
            error_ =
                std::max(error_, std::ldexp(entry.multiplier.get_d(), -at_.multiplier) * relative +
                                     product_loss(0, entry, at_.multiplier).spread());
        }
        error_ *= 1 + second_order * largest_residual(0);
    }

    void finish_log() {
        const double r = largest_residual(tables_.stages.size() - 1);
        error_ += tail_loss().spread() + r * r * r / 3 / (binary() ? ln2_.to_double() : 1) +
                  (binary() ? r * unit_of(tables_.scale_bits + 1) : 0);
        error_ *= 1 + second_order * largest_residual(0);
    }

    TableShape at_;
    int precision_;
    Real one_;
    Real ln2_;
    Tables tables_;
    double error_ = 0; ///< The bound on the final sum's error.
};

} // namespace

Digits radix4_digits(Integer value) {
    Digits digits;
    for (; value != 0; value = (value + 1) >> 2)
        digits.push_back(static_cast<std::int8_t>(low_bits<Integer>(value + 1, 2).get_si() - 1));
    return digits;
}

Real true_value(const TableShape& shape, const Real& x) {
    if (shape.function == Function::exp) return shape.base == Base::e ? exp(x) : exp2(x);
    return shape.base == Base::e ? log1p(x) : log2(x + Real(1.0, x.precision()));
}

Tables fill_tables(const TableShape& shape) { return Filler(shape).fill(); }

void size_values(Tables& tables) {
    const TableShape& at = tables.shape;
    if (at.reductions == 0) return;
    Range residual;
    for (std::size_t k = 0; k < tables.stages.size(); ++k) {
        residual = residual_range(tables, k);
        tables.stages[k].residual_bits = residual.bits();
    }
    const Integer square = shifted<Integer>(residual.magnitude() * residual.magnitude(),
                                            at.square_cut - 2 * at.inner_cut - 1);
    Range factor = residual.moved(at.square_cut - at.inner_cut) +
                   (at.function == Function::exp ? Range{0, square} : Range{-square, 0});
    tables.tail_bits = factor.bits();
    int factor_cut = at.square_cut;
    for (auto stage = tables.stages.rbegin(); at.function == Function::exp;
         ++stage, factor_cut = at.inner_cut) {
        stage->factor_bits = factor.bits();
        if (stage + 1 == tables.stages.rend()) break;
        Range product;
        const int shift = at.inner_cut - factor_cut;
        for (const TableEntry<Integer>& entry : stage->entries)
            product.take(exactly(entry.multiplier << (at.inner_cut - stage->multiplier_bits)) +
                         factor.moved(shift) +
                         rows_range(factor, entry.digits, shift - stage->multiplier_bits));
        factor = product;
    }
}

} // namespace flma
