#include "netlist/sim/waves.hpp"

#include <sys/mman.h>

namespace flmagen {

/// Every trace fills a new buffer. With small pages, their faults take flma-dot a seventh of the
/// simulation.
std::unique_ptr<Tick[]> Waves::allocate(std::size_t count) {
    constexpr std::size_t huge_page_bytes = 2 << 20;
    auto times = std::make_unique_for_overwrite<Tick[]>(count);
    void* first = times.get();
    std::size_t bytes = count * sizeof(Tick);
    if (std::align(huge_page_bytes, huge_page_bytes, first, bytes) != nullptr)
        madvise(first, bytes - bytes % huge_page_bytes, MADV_HUGEPAGE); // only a wish
    return times;
}

} // namespace flmagen
