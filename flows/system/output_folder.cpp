#include "flows/system/output_folder.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"

#include <dirent.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <memory>

namespace flmagen {
namespace {

bool is_present(const std::filesystem::path& path) {
    std::error_code error;
    return exists(symlink_status(path, error));
}

} // namespace

OutputFolder::OutputFolder(std::filesystem::path path, const std::string& kind,
                           const std::vector<std::string>& expected,
                           std::vector<std::filesystem::path> inputs)
    : path_(std::move(path)), list_path_(path_ / (".flmagen-" + kind)), inputs_(std::move(inputs)),
      cleanup_([this] { remove_if_unused(); }) {
    for (auto folder = path_; !folder.empty() && !is_present(folder); folder = folder.parent_path())
        made_.push_back(folder);
    std::error_code error;
    create_directories(path_, error);
    if (!error && access(path_.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
    if (error)
        throw InputError("cannot write to the folder {}: {}; choose another with -o",
                         quote(path_.string()), error.message());
    const List list = read_list();
    for (const std::string& name : expected) require_free(list, name);
}

void OutputFolder::remove_if_unused() const {
    for (const std::filesystem::path& folder : made_) rmdir(folder.c_str());
}

OutputFolder::List OutputFolder::read_list() const {
    List list;
    if (!is_present(list_path_)) return list;
    for (const std::string& line : split(read_bytes(list_path_), "\n")) {
        const std::vector<std::string> words = split(line, " ");
        if (words.size() != 2 || words[1].find('/') != std::string::npos) continue;
        if (words[0] == "key")
            list.key = words[1];
        else
            list.hashes.emplace(words[1], words[0]);
    }
    return list;
}

void OutputFolder::write_list(const List& list) const {
    std::string text = list.key.empty() ? "" : "key " + list.key + "\n";
    for (const auto& [name, hash] : list.hashes) text += fmt::format("{}  {}\n", hash, name);
    write_atomically(list_path_, text);
}

bool OutputFolder::is_ours(const List& list, const std::string& name) const {
    const auto [first, last] = list.hashes.equal_range(name);
    if (first == last || !is_present(path_ / name) ||
        !is_regular_file(symlink_status(path_ / name)))
        return false;
    const std::string hash = file_sha256(path_ / name);
    return std::any_of(first, last, [&](const auto& entry) { return entry.second == hash; });
}

bool OutputFolder::is_input(const std::string& name) const {
    return std::ranges::any_of(inputs_, [&](const std::filesystem::path& input) {
        std::error_code missing;
        return equivalent(input, path_ / name, missing);
    });
}

void OutputFolder::require_free(const List& list, const std::string& name) const {
    if (is_input(name))
        throw InputError(
            "{} is an input of this run, which would replace it; choose another folder with -o",
            quote((path_ / name).string()));
    if (is_present(path_ / name) && !is_ours(list, name))
        throw InputError("{} {}, so it is left alone; move it, or choose another folder with -o",
                         quote((path_ / name).string()),
                         list.hashes.contains(name) ? "has been changed since flmagen wrote it"
                                                    : "was not written by this flmagen command");
}

bool OutputFolder::is_free(const std::string& name) const {
    return !is_input(name) && (!is_present(path_ / name) || is_ours(read_list(), name));
}

bool OutputFolder::holds(const std::string& key) const {
    const List list = read_list();
    return list.key == key && std::ranges::all_of(list.hashes, [&](const auto& entry) {
               return is_ours(list, entry.first);
           });
}

void OutputFolder::publish(const Workspace& workspace, const std::string& key) const {
    std::error_code ignored;
    create_directories(path_, ignored);
    const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path_.c_str()), closedir);
    if (folder) flock(dirfd(folder.get()), LOCK_EX); // another run may be publishing here too
    const auto lock = delay_interrupts();
    const List old = read_list();
    List fresh{key, {}};
    std::vector<std::string> names(workspace.kept().begin(), workspace.kept().end());
    std::stable_partition(names.begin(), names.end(),
                          [](const std::string& name) { return !name.ends_with(".json"); });
    for (const std::string& name : names) {
        require_free(old, name);
        fresh.hashes.emplace(name, file_sha256(workspace.path() / name));
    }
    for (const auto& entry : old.hashes)
        if (is_input(entry.first)) fresh.hashes.insert(entry);
    // Until publishing ends, the manifest holds both the old and the new hashes, so that after a
    // crash none of our files is mistaken for the user's.
    List both{"", old.hashes};
    both.hashes.insert(fresh.hashes.begin(), fresh.hashes.end());
    write_list(both);
    for (const auto& [name, hash] : old.hashes)
        if ((name.ends_with(".json") || !fresh.hashes.contains(name)) && is_ours(old, name))
            std::filesystem::remove(path_ / name);
    for (const std::string& name : names)
        write_atomically(path_ / name, read_bytes(workspace.path() / name));
    write_list(fresh);
}

} // namespace flmagen
