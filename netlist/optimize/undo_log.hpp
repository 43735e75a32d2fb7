// Remembers what a vector held at the last commit, so that the changes since can be undone.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace flmagen::optimize {

/// The vector may grow, and must outlive this.
template <class T>
class UndoLog {
public:
    explicit UndoLog(std::vector<T>& items) : items_(items), size_(items.size()) {}
    UndoLog(const UndoLog&) = delete;
    UndoLog& operator=(const UndoLog&) = delete;

    /// Saves the item's old value, and returns the item for the caller to change.
    T& change(std::size_t index) {
        if (index < size_) {
            if (stamps_.size() < size_) stamps_.resize(size_);
            if (std::exchange(stamps_[index], stamp_) != stamp_)
                before_.emplace_back(index, items_[index]);
        }
        return items_[index];
    }

    /// Calls `visit` with the index of each item that was changed or added, and with its old value.
    template <class Visit>
    void for_each_change(const Visit& visit) const {
        for (const auto& [index, old] : before_) visit(index, old);
        for (std::size_t index = size_; index < items_.size(); ++index) visit(index, T{});
    }

    void commit() {
        before_.clear();
        size_ = items_.size();
        ++stamp_;
    }
    void undo() {
        for (auto& [index, old] : before_) items_[index] = std::move(old);
        items_.resize(size_);
        commit();
    }

private:
    std::vector<T>& items_;
    std::size_t size_;
    std::vector<std::pair<std::size_t, T>> before_;
    std::vector<std::uint64_t> stamps_; ///< An item with the present stamp is in `before_`.
    std::uint64_t stamp_ = 1;
};

/// Commits or undoes several logs together.
template <class... Logs>
void settle_logs(bool keep, Logs&... logs) {
    ((keep ? logs.commit() : logs.undo()), ...);
}

} // namespace flmagen::optimize
