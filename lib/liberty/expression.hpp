// Liberty's Boolean expressions, as in `function` and `when`.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace flmagen::liberty {

/// A function of up to 32 variables. An empty one stands for a condition that was not given.
class Expression {
public:
    static constexpr int max_depth = 256;
    /// Names and operators. Each is evaluated in every state of its cell.
    static constexpr std::size_t max_steps = 4096;

    Expression() = default;
    /// `variable` gives a name's bit, or throws. Bad syntax throws InputError.
    Expression(std::string_view text, const std::function<int(std::string_view)>& variable);

    [[nodiscard]] bool empty() const { return steps_.empty(); }
    [[nodiscard]] bool operator()(std::uint32_t values) const;
    /// The bits of the variables that appear.
    [[nodiscard]] std::uint32_t support() const;

    /// Evaluates in another algebra, which has variable, constant, invert, both, either, differ.
    template <class Algebra>
    [[nodiscard]] auto fold(const Algebra& algebra) const {
        std::vector<decltype(algebra.constant(false))> stack;
        for (const int step : steps_) {
            if (step >= 0) {
                stack.push_back(algebra.variable(step));
            } else if (step == zero || step == one) {
                stack.push_back(algebra.constant(step == one));
            } else if (step == invert) {
                stack.back() = algebra.invert(stack.back());
            } else {
                const auto right = stack.back();
                stack.pop_back();
                auto& left = stack.back();
                left = step == both     ? algebra.both(left, right)
                       : step == either ? algebra.either(left, right)
                                        : algebra.differ(left, right);
            }
        }
        return stack.back();
    }

    /// With parentheses wherever operators differ, and with ! & | ^, which Liberty and Verilog both
    /// read.
    [[nodiscard]] std::string text(const std::function<std::string(int)>& name,
                                   std::string_view constant_prefix = "") const;

private:
    enum Operator : int { zero = -1, one = -2, invert = -3, both = -4, either = -5, differ = -6 };
    class Parser;

    std::vector<int> steps_; ///< Postfix: a variable's bit, or an Operator.
};

} // namespace flmagen::liberty
