// Progress and warnings, on standard error.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace flmagen {

class Console {
public:
    explicit Console(bool silent = false);
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console();

    /// On a terminal, `status` and `progress` overwrite the previous line; elsewhere only `status`
    /// prints at once. Until another line follows, the last one is repeated every few seconds with
    /// the elapsed time.
    void status(const std::string& text);
    void progress(std::size_t done, std::size_t total, const std::string& what);
    /// Shows progress when the total is not known.
    void count(const std::string& what);
    /// Starts the clock for `progress`'s estimate of the time left.
    void begin_progress(std::size_t done, std::size_t total, const std::string& what);
    /// The estimated time left, as in ", about 20 s left"; empty if there is no estimate yet.
    [[nodiscard]] std::string time_left(std::size_t done, std::size_t total) const;
    /// Prints a permanent line, which later status lines do not overwrite.
    void note(const std::string& text);
    void warn(const std::string& text) { note("warning: " + text); }
    void erase_status();
    /// Turns off status and progress lines. Notes and warnings are still printed.
    void be_quiet() { quiet_ = true; }

private:
    void print(const std::string& text, bool stays);

    /// Sets the line that is repeated during a long stage; empty if no stage is running.
    void announce(const std::string& text, bool is_new_stage);
    void repeat_announcements();

    std::recursive_mutex mutex_;
    std::condition_variable_any changed_;
    std::string announced_;
    std::chrono::steady_clock::time_point stage_began_;
    std::chrono::steady_clock::time_point last_printed_;
    bool closing_ = false;
    std::thread repeater_;
    bool silent_;
    bool terminal_;
    bool showing_ = false;
    bool quiet_ = false;
    /// When the present work began, and how much of it was done by then.
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
    std::size_t done_before_ = 0;
};

} // namespace flmagen
