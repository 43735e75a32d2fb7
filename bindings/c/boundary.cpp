#include "boundary.hpp"

#include <array>
#include <cstdio>

namespace flmagen::bindings {
namespace {

/// A fixed array, so that storing the message never allocates, even when memory has run out.
thread_local std::array<char, 2048> last_error{};

flmagen_status failure(flmagen_status status, const char* message) noexcept {
    std::snprintf(last_error.data(), last_error.size(), "%s", message);
    return status;
}

} // namespace

flmagen_status status_of_current_exception() noexcept {
    constexpr const char* no_memory = "there is not enough memory for so many words";
    try {
        throw;
    } catch (const std::invalid_argument& error) {
        return failure(FLMAGEN_BAD_INPUT, error.what());
    } catch (const std::bad_alloc&) {
        return failure(FLMAGEN_NO_MEMORY, no_memory);
    } catch (const std::length_error&) {
        return failure(FLMAGEN_NO_MEMORY, no_memory);
    } catch (const std::exception& error) {
        return failure(FLMAGEN_FAILED, error.what());
    } catch (...) {
        return failure(FLMAGEN_FAILED, "the model failed for an unknown reason");
    }
}

} // namespace flmagen::bindings

const char* flmagen_error() { return flmagen::bindings::last_error.data(); }
