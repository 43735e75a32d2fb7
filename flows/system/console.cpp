#include "flows/system/console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

namespace flmagen {

Console::Console(bool silent) : silent_(silent), terminal_(isatty(STDERR_FILENO) != 0) {}

void Console::print(const std::string& text, bool stays) {
    const std::lock_guard lock(mutex_);
    if (silent_) return;
    std::fputs(((showing_ ? "\r\033[K" : "") + text + (stays ? "\n" : "")).c_str(), stderr);
    showing_ = !stays && !text.empty();
}

void Console::status(const std::string& text) { print("flmagen: " + text, !terminal_); }
void Console::note(const std::string& text) { print("flmagen: " + text, true); }
void Console::erase_status() { print("", false); }

void Console::progress(std::size_t done, std::size_t total, const std::string& what) {
    constexpr std::size_t width = 30;
    if (terminal_ && total > 0)
        print(fmt::format("[{:<{}}] {}/{} {}", std::string(width * done / total, '#'), width, done,
                          total, what),
              false);
}

} // namespace flmagen
