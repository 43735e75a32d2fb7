#include "flows/tools/tool.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/system/workspace.hpp"

#include <algorithm>
#include <cstring>

namespace flmagen {

std::optional<std::filesystem::path> Tool::find() const {
    const std::string chosen = environment_variable(variable);
    return find_program(chosen.empty() ? program : chosen);
}

std::filesystem::path Tool::path() const {
    if (const auto found = find()) return *found;
    const std::string chosen = environment_variable(variable);
    if (!chosen.empty())
        throw RunError("{} is {}, which is not a program; set it to {}, or unset it", variable,
                       quote(chosen), name);
    throw RunError("{} is needed for {} and is not on PATH; install Debian's package {}, or set {}",
                   program, needed_for, package, variable);
}

std::string Tool::version() const {
    if (version_flag == nullptr) return "SHA-256 " + file_sha256(path()).substr(0, 16);
    const std::vector<std::string> lines = split(run({version_flag}, {}).output, "\r\n");
    if (lines.empty())
        throw RunError("{} printed no version, so it may not be {}; check {}",
                       quote(path().string()), name, variable);
    return std::string(trim(lines[0])).substr(0, 100);
}

Completion Tool::run(const std::vector<std::string>& arguments,
                     const std::filesystem::path& folder) const {
    // Ask glibc to use huge pages for the tool's heap. Where the system grants them on request,
    // this saves Yosys a tenth of its run time, which otherwise goes to page faults.
    std::vector<std::string> environment;
    if (environment_variable("GLIBC_TUNABLES").empty())
        environment.emplace_back("GLIBC_TUNABLES=glibc.malloc.hugetlb=1");
    Completion completion = run_program({path(), arguments, folder, environment});
    if (!folder.empty()) require_room(folder);
    if (!completion.succeeded()) fail(completion);
    return completion;
}

void Tool::fail(const Completion& completion) const {
    const std::vector<std::string> lines = split(completion.output, "\r\n");
    const auto error = std::ranges::find_if(lines, [](const std::string& line) {
        return lower_case(line).find("error") != std::string::npos;
    });
    const std::string said =
        lines.empty() ? ""
                      : ", saying " + quote(trim(error != lines.end() ? *error : lines.back()));
    const std::string outcome =
        completion.signal != 0      ? fmt::format("crashed ({})", strsignal(completion.signal))
        : completion.exit_code != 0 ? fmt::format("failed with exit code {}", completion.exit_code)
                                    : "did not finish its work";
    throw RunError("{} {}{}; check {}, or set {} to another", name, outcome, said,
                   quote(path().string()), variable);
}

std::string version() { return FLMAGEN_VERSION; }

std::string reader_hash() { return FLMAGEN_READER_HASH; }

std::string build_hash() {
    static const std::string hash = file_sha256("/proc/self/exe");
    return hash;
}

} // namespace flmagen
