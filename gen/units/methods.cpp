#include "gen/units/methods.hpp"

#include "base/error.hpp"

namespace flmagen {

void bind_base(FlagBinder& flags, flma::Base& base) {
    flags.bind_named("base", "The base of the logarithms; 2 implies the table method",
                     {{"e", flma::Base::e}, {"2", flma::Base::two}}, base);
}

void MethodParameters::bind(FlagBinder& flags) {
    flags.bind_named(
        "method", "How exp and log are computed; auto measures several and keeps the best",
        "shift-add",
        {{"shift-add", Method::shift_add}, {"table", Method::table}, {"auto", Method::automatic}},
        given);
    bind_base(flags, base);
}

Method MethodParameters::method() const {
    if (base == flma::Base::e) return given.value_or(Method::shift_add);
    if (given == Method::shift_add)
        throw InputError("--base 2 needs --method table or auto: shift-and-add has only base e");
    return given.value_or(Method::table);
}

void MethodParameters::bind_only_for(Method wanted, FlagBinder& flags,
                                     const std::function<void()>& bind_some) const {
    flags.refuse_when(
        [this, wanted] {
            return method() == wanted              ? ""
                   : method() == Method::automatic ? "with --method auto, which chooses it"
                   : method() == Method::table     ? "with the table method"
                                                   : "without --method table";
        },
        bind_some);
}

void bind_tables(FlagBinder& flags, flma::TableWishes& wishes, const std::string& prefix,
                 const std::string& whose) {
    constexpr int most = flma::max_internal_bits;
    const auto bind = [&](const std::string& name, const std::string& help, int least, int limit,
                          std::optional<int>& field) {
        flags.bind(
            {prefix + name,
             whose.empty() ? "Table method: " + help : fmt::format("As --{} of {}", name, whose),
             "derived", least, limit},
            field);
    };
    bind("address", "Bits of x that address the first table", 2, flma::max_table_address_bits,
         wishes.address);
    bind("reductions", "Range-reduction tables; 0 gives a direct table or linear interpolation", 0,
         flma::max_reductions, wishes.reductions);
    bind("step", "Bits that each table after the first removes from the residual", 1,
         flma::max_table_step_bits, wishes.step);
    bind("multiplier", "Fractional bits of the first table's multiplier or slope", 0, most,
         wishes.multiplier);
    bind("cut", "Fractional bits kept in the final sum", 2, most, wishes.cut);
    bind("inner-cut", "Fractional bits kept in the residuals of range reduction", 2, most,
         wishes.inner_cut);
    bind("square-cut", "Fractional bits kept in the square of the last residual", 2, most,
         wishes.square_cut);
}

void report_tables(const flma::TableShape& shape, const std::string& prefix, Settings& settings) {
    const auto report = [&](const char* name, int value, bool has_effect = true) {
        if (has_effect) settings.emplace_back(prefix + name, value);
    };
    report("address", shape.address);
    report("reductions", shape.reductions);
    report("step", shape.step, shape.reductions > 1);
    report("multiplier", shape.multiplier, !shape.direct());
    report("cut", shape.cut);
    report("inner-cut", shape.inner_cut, shape.reductions > 0);
    report("square-cut", shape.square_cut, shape.reductions > 0);
}

bool any_given(const flma::Wishes& wishes) {
    return wishes.I || wishes.l || wishes.p || wishes.r || wishes.s;
}

bool any_given(const flma::TableWishes& wishes) {
    return wishes.address || wishes.reductions || wishes.step || wishes.multiplier || wishes.cut ||
           wishes.inner_cut || wishes.square_cut;
}

} // namespace flmagen
