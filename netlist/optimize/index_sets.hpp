// Sparse sets and queues of cell or net indices. Walking or clearing one takes time that depends on
// its contents, not on the size of the netlist.
#pragma once

#include <cstdint>
#include <queue>
#include <vector>

namespace flmagen::optimize {

/// Keeps the order of insertion.
class IndexSet {
public:
    /// False if it was there already.
    bool insert(std::uint32_t index) {
        if (contains(index)) return false;
        if (held_.size() <= index) held_.resize(2 * std::size_t{index} + 1);
        held_[index] = 1;
        items_.push_back(index);
        return true;
    }
    [[nodiscard]] bool contains(std::uint32_t index) const {
        return index < held_.size() && held_[index] != 0;
    }
    [[nodiscard]] const std::vector<std::uint32_t>& items() const { return items_; }
    void clear() {
        for (const std::uint32_t index : items_) held_[index] = 0;
        items_.clear();
    }

private:
    std::vector<std::uint32_t> items_;
    std::vector<std::uint8_t> held_;
};

/// A priority queue that pops the cell of lowest rank first, and holds each cell at most once.
class RankQueue {
public:
    void push(std::uint32_t cell, std::uint32_t rank) {
        if (waiting_.size() <= cell) waiting_.resize(2 * std::size_t{cell} + 1);
        if (waiting_[cell] != 0) return;
        waiting_[cell] = 1;
        keys_.push(std::uint64_t{rank} << 32 | cell);
    }
    std::uint32_t pop() {
        const auto cell = static_cast<std::uint32_t>(keys_.top());
        keys_.pop();
        waiting_[cell] = 0;
        return cell;
    }
    [[nodiscard]] bool empty() const { return keys_.empty(); }
    void clear() {
        while (!empty()) pop();
    }

private:
    std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> keys_;
    std::vector<std::uint8_t> waiting_;
};

} // namespace flmagen::optimize
