#include "netlist/sim/waves.hpp"

#include <sys/mman.h>

namespace flmagen {

/// Asks for huge pages, since every trace fills a new buffer. With small pages, page faults take a
/// seventh of the simulation time of flma-dot.
std::unique_ptr<Tick[]> Waves::allocate(std::size_t count) {
    constexpr std::size_t huge_page_bytes = 2 << 20;
    auto times = std::make_unique_for_overwrite<Tick[]>(count);
    void* first = times.get();
    std::size_t bytes = count * sizeof(Tick);
    if (std::align(huge_page_bytes, huge_page_bytes, first, bytes) != nullptr)
        madvise(first, bytes - bytes % huge_page_bytes, MADV_HUGEPAGE); // only a hint; it may fail
    return times;
}

} // namespace flmagen
