// A unit's bit-exact model, which works on batches of operations.
#pragma once

#include "gen/formats/port.hpp"
#include "gen/formats/row_fields.hpp"

#include <functional>

namespace flmagen {

/// Takes one row of valid operands for each term, and returns one row of results for each
/// operation. An operation is `terms` consecutive rows; only in a dot unit is that more than one.
/// Threads may share a model.
using Model = std::function<Rows(const Rows& operands, std::size_t terms)>;

/// Returns a dot unit's result for each pair of a vector of `left` and one of `right`, in row-major
/// order. Each argument has one word in each row, and each `length` consecutive rows form a vector.
using MatrixModel = std::function<Rows(const Rows& left, const Rows& right, std::size_t length)>;

/// The model of a unit whose operation is one term. `formula_for` gets a zero of the narrowest
/// integer type T that holds `working_bits` and every port. It returns a function from a vector of
/// the operands as T to the result, or to an array of the results.
template <class FormulaFor>
Model model_of(const std::vector<PortSpec>& operands, const std::vector<PortSpec>& results,
               int working_bits, const FormulaFor& formula_for) {
    for (const std::vector<PortSpec>* ports : {&operands, &results})
        for (const PortSpec& port : *ports) working_bits = std::max(working_bits, port.width);
    return flma::with_integer_for(working_bits, [&]<class T>(const T& zero) -> Model {
        return [=, formula = formula_for(zero)](const Rows& rows, std::size_t /*terms*/) {
            Rows answers(total_width(results), rows.size());
            std::vector<T> in(operands.size());
            for (std::size_t row = 0, count = rows.size(); row < count; ++row) {
                for (std::size_t i = 0, offset = 0; i < in.size(); offset += operands[i++].width)
                    in[i] = read_field<T>(rows[row], offset, operands[i].width);
                const auto out = formula(in);
                if constexpr (std::is_same_v<decltype(out), const T>)
                    write_field(answers[row], 0, out);
                else
                    for (std::size_t i = 0, at = 0; i < out.size(); at += results[i++].width)
                        write_field(answers[row], at, out[i]);
            }
            return answers;
        };
    });
}

} // namespace flmagen
