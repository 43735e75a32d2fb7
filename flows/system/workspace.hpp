// A scratch folder, in which a run's files are made before they are published.
#pragma once

#include "flows/system/interrupt.hpp"

#include <filesystem>
#include <set>
#include <string>

namespace flmagen {

class Workspace {
public:
    Workspace();
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;
    ~Workspace() { remove(); }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    void write(const std::string& name, std::string_view text) const;
    /// Writes a file that belongs to the results.
    void keep(const std::string& name, std::string_view text);
    /// Copies in all the result files that `other` keeps.
    void keep_from(const Workspace& other);
    [[nodiscard]] const std::set<std::string>& kept() const { return kept_; }

private:
    void remove() const;

    std::filesystem::path path_;
    std::set<std::string> kept_;
    OnInterrupt cleanup_;
};

/// Throws RunError if the disk of this scratch folder is full. On a full disk, tools fail without
/// naming the cause, or leave truncated files.
void require_room(const std::filesystem::path& folder);

} // namespace flmagen
