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
    /// The limit on names and operators in one expression. Each is evaluated in every state of its
    /// cell.
    static constexpr std::size_t max_steps = 4096;

    Expression() = default;
    /// `variable` returns the bit index for a name, or throws. Bad syntax throws InputError.
    Expression(std::string_view text, const std::function<int(std::string_view)>& variable);

    [[nodiscard]] bool empty() const { return steps_.empty(); }
    [[nodiscard]] bool operator()(std::uint32_t values) const;
    /// A bit mask of the variables that appear in the expression.
    [[nodiscard]] std::uint32_t support() const;

    /// Evaluates the expression on values of another type. `algebra` supplies the operations:
    /// variable, constant, invert, both (AND), either (OR) and differ (XOR).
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

    /// Prints the expression with the operators ! & | ^, which Liberty and Verilog both read, and
    /// with parentheses wherever different operators meet.
    [[nodiscard]] std::string text(const std::function<std::string(int)>& name,
                                   std::string_view constant_prefix = "") const;

private:
    enum Operator : int { zero = -1, one = -2, invert = -3, both = -4, either = -5, differ = -6 };
    class Parser;

    std::vector<int> steps_; ///< In postfix order. Each is a variable's bit index or an Operator.
};

} // namespace flmagen::liberty
