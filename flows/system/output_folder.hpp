// A folder of results, in which flmagen touches only the files that it wrote.
#pragma once

#include "flows/system/workspace.hpp"

#include <map>
#include <vector>

namespace flmagen {

/// A hidden manifest holds the hash of each file as it was written. A file that is not in the
/// manifest, or has been changed since, belongs to the user.
class OutputFolder {
public:
    /// Makes the folder. Throws at once if it cannot be written, or if one of the `expected` files
    /// exists and belongs to the user. Each `kind` of command has its own manifest. The run's
    /// `inputs` are neither removed nor replaced, even if an earlier run wrote them.
    OutputFolder(std::filesystem::path path, const std::string& kind,
                 const std::vector<std::string>& expected,
                 std::vector<std::filesystem::path> inputs = {});
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;
    ~OutputFolder() { remove_if_unused(); }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// Adds input files that were discovered only while the run read its other inputs.
    void add_inputs(const std::vector<std::filesystem::path>& more) {
        inputs_.insert(inputs_.end(), more.begin(), more.end());
    }

    /// Whether the folder still holds every file that was published under this key, unchanged.
    [[nodiscard]] bool holds(const std::string& key) const;

    /// Whether `publish` may write a file of this name.
    [[nodiscard]] bool is_free(const std::string& name) const;

    /// Copies the workspace's kept files into the folder, the JSON files last, and removes files
    /// that are left over from the previous run.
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
