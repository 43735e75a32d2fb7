// Turns exceptions into a status and a message, so that none crosses into C.
#pragma once

#include "base/error.hpp"
#include "flmagen.h"

namespace flmagen::bindings {

/// Returns the status for the exception being handled, and stores its message for flmagen_error.
flmagen_status status_of_current_exception() noexcept;

template <class Work>
flmagen_status guarded(const Work& work) noexcept {
    try {
        work();
        return FLMAGEN_OK;
    } catch (...) {
        return status_of_current_exception();
    }
}

/// The work's result, or a null pointer if it throws.
template <class Work>
auto or_null(const Work& work) noexcept {
    decltype(work()) result = nullptr;
    guarded([&] { result = work(); });
    return result;
}

template <class T>
T* required(T* pointer, const char* name) {
    if (pointer == nullptr) throw InputError("the argument {} is a null pointer", name);
    return pointer;
}

} // namespace flmagen::bindings
