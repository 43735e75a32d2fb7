// What has to be undone if the user interrupts: child processes, scratch folders, cluster jobs.
#pragma once

#include <functional>
#include <list>
#include <mutex>

namespace flmagen {

/// Call first in main, before any thread starts. On SIGINT, SIGTERM or SIGHUP the actions of all
/// living OnInterrupt objects run, newest first, and the signal then ends the process.
void handle_interrupts();

/// Defers interrupt handling for as long as the returned lock is held. The lock is recursive.
std::unique_lock<std::recursive_mutex> delay_interrupts();

class OnInterrupt {
public:
    explicit OnInterrupt(std::function<void()> action);
    OnInterrupt(const OnInterrupt&) = delete;
    OnInterrupt& operator=(const OnInterrupt&) = delete;
    ~OnInterrupt();

private:
    std::list<std::function<void()>>::iterator entry_;
};

} // namespace flmagen
