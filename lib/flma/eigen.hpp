// Lets Eigen use flma::Number as a scalar type.
#pragma once

#include "flma/flma.hpp"

#include <Eigen/Core>

template <int E, int F, int alpha, int beta, int A, int log_s, flma::Method method, flma::Base base>
struct Eigen::NumTraits<flma::Number<E, F, alpha, beta, A, log_s, method, base>>
    : Eigen::GenericNumTraits<flma::Number<E, F, alpha, beta, A, log_s, method, base>> {
    using Number = flma::Number<E, F, alpha, beta, A, log_s, method, base>;
    enum { RequireInitialization = 1, ReadCost = 1, AddCost = 100, MulCost = 4 };

    static Number dummy_precision() { return 100 * std::numeric_limits<Number>::epsilon(); }
};
