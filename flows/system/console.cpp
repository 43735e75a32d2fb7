#include "flows/system/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

namespace flmagen {

Console::Console(bool silent) : silent_(silent), terminal_(isatty(STDERR_FILENO) != 0) {}

Console::~Console() {
    erase_status();
    {
        const std::lock_guard lock(mutex_);
        closing_ = true;
    }
    changed_.notify_all();
    if (repeater_.joinable()) repeater_.join();
}

void Console::announce(const std::string& text, bool is_new_stage) {
    const std::lock_guard lock(mutex_);
    if (silent_ || quiet_) return;
    announced_ = text;
    if (is_new_stage) stage_began_ = std::chrono::steady_clock::now();
    if (!repeater_.joinable() && !text.empty())
        repeater_ = std::thread([this] { repeat_announcements(); });
}

void Console::repeat_announcements() {
    // A log gets a line at least every ten seconds. A terminal's line is overwritten, so it can be
    // refreshed more often.
    const std::chrono::seconds silence(terminal_ ? 2 : 8);
    std::unique_lock lock(mutex_);
    while (!changed_.wait_for(lock, std::chrono::milliseconds(500), [this] { return closing_; })) {
        const auto now = std::chrono::steady_clock::now();
        if (!announced_.empty() && now - std::max(last_printed_, stage_began_) >= silence)
            print(fmt::format("{} ({:.0f} s so far)", announced_,
                              std::chrono::duration<double>(now - stage_began_).count()),
                  !terminal_);
    }
}

void Console::print(const std::string& text, bool stays) {
    const std::lock_guard lock(mutex_);
    if (silent_) return;
    std::fputs(((showing_ ? "\r\033[K" : "") + text + (stays ? "\n" : "")).c_str(), stderr);
    showing_ = !stays && !text.empty();
    last_printed_ = std::chrono::steady_clock::now();
}

void Console::status(const std::string& text) {
    announce("flmagen: " + text, true);
    if (!quiet_) print("flmagen: " + text, !terminal_);
}
void Console::note(const std::string& text) { print("flmagen: " + text, true); }
void Console::erase_status() {
    announce("", true);
    print("", false);
}

void Console::begin_progress(std::size_t done, std::size_t total, const std::string& what) {
    began_ = std::chrono::steady_clock::now();
    done_before_ = done;
    announce("", true);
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

void Console::count(const std::string& what) {
    announce("flmagen: " + what, false);
    if (terminal_ && !quiet_) print("flmagen: " + what, false);
}

void Console::progress(std::size_t done, std::size_t total, const std::string& what) {
    constexpr std::size_t width = 30;
    if (quiet_ || total == 0) return;
    const std::string text = fmt::format("{}/{} {}{}", done, total, what, time_left(done, total));
    const std::string line =
        terminal_ ? fmt::format("[{:<{}}] {}", std::string(width * done / total, '#'), width, text)
                  : "flmagen: " + text;
    announce(line, false);
    if (terminal_) print(line, false);
}

} // namespace flmagen
