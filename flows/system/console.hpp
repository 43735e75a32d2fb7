// Progress and warnings, on standard error.
#pragma once

#include <chrono>
#include <mutex>
#include <string>

namespace flmagen {

class Console {
public:
    explicit Console(bool silent = false);
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console() { erase_status(); }

    /// On a terminal these two replace the line before; elsewhere only `status` prints.
    void status(const std::string& text);
    void progress(std::size_t done, std::size_t total, const std::string& what);
    /// Starts the clock for `progress`'s estimate of the time left.
    void begin_progress(std::size_t done, std::size_t total, const std::string& what);
    /// That estimate, as in ", about 20 s left"; empty if there is none yet.
    [[nodiscard]] std::string time_left(std::size_t done, std::size_t total) const;
    /// A line that stays.
    void note(const std::string& text);
    void warn(const std::string& text) { note("warning: " + text); }
    void erase_status();
    /// Leaves only the lines that stay.
    void be_quiet() { quiet_ = true; }

private:
    void print(const std::string& text, bool stays);

    std::mutex mutex_;
    bool silent_;
    bool terminal_;
    bool showing_ = false;
    bool quiet_ = false;
    /// When the present work began, and how much of it was done by then.
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
    std::size_t done_before_ = 0;
};

} // namespace flmagen
