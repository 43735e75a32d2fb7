// Progress and warnings, on standard error.
#pragma once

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
    /// A line that stays.
    void note(const std::string& text);
    void warn(const std::string& text) { note("warning: " + text); }
    void erase_status();

private:
    void print(const std::string& text, bool stays);

    std::mutex mutex_;
    bool silent_;
    bool terminal_;
    bool showing_ = false;
};

} // namespace flmagen
