#include "flows/system/interrupt.hpp"

#include <csignal>
#include <cstdio>
#include <thread>

namespace flmagen {
namespace {

/// The registered clean-up actions. They are global because signals are process-wide.
struct Undoing {
    std::recursive_mutex mutex;
    std::list<std::function<void()>> actions;
};

Undoing& undoing() {
    static Undoing state;
    return state;
}

} // namespace

std::unique_lock<std::recursive_mutex> delay_interrupts() {
    return std::unique_lock(undoing().mutex);
}

void handle_interrupts() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    struct sigaction hangup {};
    sigaction(SIGHUP, nullptr, &hangup);
    if (hangup.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP); // nohup ignores SIGHUP
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::thread([signals] {
        int signal = 0;
        sigwait(&signals, &signal);
        const auto lock = delay_interrupts();
        for (const auto& action : std::list(undoing().actions)) action();
        std::fputs("\nflmagen: interrupted\n", stderr);
        std::signal(signal, SIG_DFL);
        pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
        std::raise(signal);
    }).detach();
}

OnInterrupt::OnInterrupt(std::function<void()> action) {
    const auto lock = delay_interrupts();
    entry_ = undoing().actions.insert(undoing().actions.begin(), std::move(action));
}

OnInterrupt::~OnInterrupt() {
    const auto lock = delay_interrupts();
    undoing().actions.erase(entry_);
}

} // namespace flmagen
