// A folder of results, in which flmagen touches only the files that it wrote.
#pragma once

#include "flows/system/workspace.hpp"

#include <map>
#include <vector>

namespace flmagen {

/// A hidden list holds the hash of each file as it was written. A file that is not on it, or has
/// been changed since, is the user's.
class OutputFolder {
public:
    /// Makes the folder, and refuses at once if it cannot be written, or holds one of the
    /// `expected` files that is the user's. Each `kind` of command has a list of its own.
    /// The run's `inputs` are neither removed nor replaced, even if an earlier run wrote them.
    OutputFolder(std::filesystem::path path, const std::string& kind,
                 const std::vector<std::string>& expected,
                 std::vector<std::filesystem::path> inputs = {});
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;
    ~OutputFolder() { remove_if_unused(); }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// Inputs that came to light only as the run read its files.
    void add_inputs(const std::vector<std::filesystem::path>& more) {
        inputs_.insert(inputs_.end(), more.begin(), more.end());
    }

    /// Whether it holds, unchanged, all that was published under this key.
    [[nodiscard]] bool holds(const std::string& key) const;

    /// Whether `publish` may write a file of this name.
    [[nodiscard]] bool is_free(const std::string& name) const;

    /// Copies the workspace's kept files, the JSON last, and removes those of the run before that
    /// are left over.
    void publish(const Workspace& workspace, const std::string& key = "") const;

private:
    struct List {
        std::string key;
        std::multimap<std::string, std::string> hashes;
    };

    [[nodiscard]] List read_list() const;
    void write_list(const List& list) const;
    [[nodiscard]] bool is_ours(const List& list, const std::string& name) const;
    [[nodiscard]] bool is_input(const std::string& name) const;
    void require_free(const List& list, const std::string& name) const;
    void remove_if_unused() const;

    std::filesystem::path path_;
    std::filesystem::path list_path_;
    std::vector<std::filesystem::path> inputs_;
    std::vector<std::filesystem::path> made_;
    OnInterrupt cleanup_;
};

} // namespace flmagen
