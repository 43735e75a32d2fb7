#include "flows/system/process.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/system/interrupt.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <memory>
#include <thread>
#include <utility>

namespace flmagen {
namespace {

/// A file in memory that a child writes to; unlike a pipe it never fills up.
class Capture {
public:
    Capture() : descriptor(memfd_create("output", MFD_CLOEXEC)) {
        if (descriptor < 0)
            throw RunError("cannot capture a program's output: {}", std::strerror(errno));
    }
    Capture(const Capture&) = delete;
    Capture& operator=(const Capture&) = delete;
    ~Capture() { close(descriptor); }

    [[nodiscard]] std::string text() const {
        return read_bytes(fmt::format("/proc/self/fd/{}", descriptor));
    }

    int descriptor;
};

std::vector<char*> pointers_to(std::vector<std::string>& words) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (std::string& word : words) pointers.push_back(word.data());
    pointers.push_back(nullptr);
    return pointers;
}

pid_t start(const Command& command, int output, int errors) {
    std::vector<std::string> words = command.arguments;
    words.insert(words.begin(), command.program.string());
    std::vector<std::string> variables = command.environment;
    if (!command.folder.empty()) variables.push_back("TMPDIR=" + command.folder.string());
    for (char** inherited = environ; *inherited != nullptr; ++inherited) {
        const std::string_view name(*inherited, std::strcspn(*inherited, "=") + 1);
        if (std::ranges::none_of(variables,
                                 [&](const std::string& set) { return set.starts_with(name); }))
            variables.emplace_back(*inherited);
    }
    const std::vector<char*> argv = pointers_to(words);
    const std::vector<char*> envp = pointers_to(variables);
    const pid_t child = fork();
    if (child < 0) throw RunError("cannot start {}: {}", quote(words[0]), std::strerror(errno));
    if (child > 0) {
        setpgid(child, child);
        return child;
    }
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (rlimit memory{}; command.limit_bytes && getrlimit(RLIMIT_AS, &memory) == 0) {
        memory.rlim_cur = std::min<rlim_t>(memory.rlim_cur, *command.limit_bytes);
        const rlimit no_core{};
        setrlimit(RLIMIT_AS, &memory);
        setrlimit(RLIMIT_CORE, &no_core);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(errors, STDERR_FILENO);
    if (command.folder.empty() || chdir(command.folder.c_str()) == 0)
        execve(argv[0], argv.data(), envp.data());
    _exit(127);
}

class PipedProgram {
public:
    explicit PipedProgram(const Command& command) {
        const auto starting = delay_interrupts();
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0)
            throw RunError("cannot capture a program's output: {}", std::strerror(errno));
        output_ = ends[0];
        child_ = start(command, ends[1], errors_.descriptor);
        close(ends[1]);
        on_interrupt_.emplace([this] { stop(); });
    }
    PipedProgram(const PipedProgram&) = delete;
    PipedProgram& operator=(const PipedProgram&) = delete;
    ~PipedProgram() {
        on_interrupt_.reset();
        stop();
        close(output_);
    }

    /// Appends the next chunk of output. Returns false at the end of the output.
    bool append(std::string& text) const {
        std::array<char, 1 << 16> piece;
        const ssize_t count = TEMP_FAILURE_RETRY(read(output_, piece.data(), piece.size()));
        if (count < 0) throw RunError("cannot read a program's output: {}", std::strerror(errno));
        text.append(piece.data(), count);
        return count > 0;
    }

    /// Waits for the program to end. Returns nothing if it has already been waited for.
    std::optional<Completion> wait() {
        if (child_ == 0) return std::nullopt;
        siginfo_t ended{};
        TEMP_FAILURE_RETRY(waitid(P_PID, child_, &ended, WEXITED | WNOWAIT));
        stop();
        Completion result{.output = errors_.text()};
        (ended.si_code == CLD_EXITED ? result.exit_code : result.signal) = ended.si_status;
        return result;
    }

private:
    void stop() {
        const auto stopping = delay_interrupts();
        if (child_ == 0) return;
        kill(-child_, SIGKILL);
        waitpid(std::exchange(child_, 0), nullptr, 0);
    }

    Capture errors_;
    int output_ = -1;
    pid_t child_ = 0;
    std::optional<OnInterrupt> on_interrupt_;
};

} // namespace

std::function<bool(std::string&)> stream_program(const Command& command,
                                                 std::function<void(const Completion&)> finish) {
    return [program = std::make_shared<PipedProgram>(command),
            finish = std::move(finish)](std::string& text) {
        if (program->append(text)) return true;
        if (const std::optional<Completion> completion = program->wait()) finish(*completion);
        return false;
    };
}

std::string environment_variable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::optional<std::filesystem::path> find_program(const std::string& name) {
    const bool is_path = name.find('/') != std::string::npos;
    for (const std::string& folder :
         is_path ? std::vector<std::string>{""} : split(environment_variable("PATH"), ":")) {
        const std::filesystem::path path = std::filesystem::path(folder) / name;
        if (access(path.c_str(), X_OK) == 0 && is_regular_file(path)) return absolute(path);
    }
    return std::nullopt;
}

std::filesystem::path own_program() { return std::filesystem::read_symlink("/proc/self/exe"); }

Completion run_program(const Command& command) {
    const Capture output;
    const Capture errors;
    const auto began = std::chrono::steady_clock::now();
    const auto seconds = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    };
    auto starting = delay_interrupts();
    const pid_t child =
        start(command, output.descriptor, (command.capture_errors ? output : errors).descriptor);
    const OnInterrupt stop([child] {
        kill(-child, SIGKILL);
        waitpid(child, nullptr, 0);
    });
    starting.unlock();

    Completion result;
    for (siginfo_t ended{}; ended.si_pid == 0 && !result.timed_out;) {
        if (waitid(P_PID, child, &ended, WEXITED | WNOWAIT | (command.limit_s ? WNOHANG : 0)) !=
                0 &&
            errno != EINTR)
            break;
        if (ended.si_pid != 0 || !command.limit_s) continue;
        result.timed_out = seconds() > *command.limit_s;
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    result.seconds = seconds();
    kill(-child, SIGKILL); // not reaped yet, so its process group ID cannot have been reused
    int status = 0;
    rusage usage{};
    wait4(child, &status, 0, &usage);
    result.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    result.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    result.peak_kib = usage.ru_maxrss;
    result.output = output.text();
    result.errors = errors.text();
    return result;
}

} // namespace flmagen
