#include "flows/system/console.hpp"

#include <fmt/format.h>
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

void Console::status(const std::string& text) {
    if (!quiet_) print("flmagen: " + text, !terminal_);
}
void Console::note(const std::string& text) { print("flmagen: " + text, true); }
void Console::erase_status() { print("", false); }

void Console::begin_progress(std::size_t done, std::size_t total, const std::string& what) {
    began_ = std::chrono::steady_clock::now();
    done_before_ = done;
    progress(done, total, what);
}

std::string Console::time_left(std::size_t done, std::size_t total) const {
    constexpr double longest_in_seconds = 100;
    if (done <= done_before_ || done >= total) return "";
    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count() *
        static_cast<double>(total - done) / static_cast<double>(done - done_before_);
    return seconds < longest_in_seconds ? fmt::format(", about {:.0f} s left", seconds)
                                        : fmt::format(", about {:.0f} min left", seconds / 60);
}

void Console::progress(std::size_t done, std::size_t total, const std::string& what) {
    constexpr std::size_t width = 30;
    if (!terminal_ || quiet_ || total == 0) return;
    print(fmt::format("[{:<{}}] {}/{} {}{}", std::string(width * done / total, '#'), width, done,
                      total, what, time_left(done, total)),
          false);
}

} // namespace flmagen
