#include "cli/commands.hpp"
#include "flows/system/interrupt.hpp"

#include <malloc.h>

int main(int argc, char** argv) {
#ifdef M_MMAP_THRESHOLD
    // Each simulated trace allocates and frees a few megabytes. Keep that memory in the heap, so
    // that it is not mapped and unmapped every time.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
    // Without padding, a thread's heap grows and shrinks by a system call for every few pages.
    mallopt(M_TOP_PAD, 64 << 20);
#endif
    flmagen::handle_interrupts();
    return flmagen::cli::run({argv + 1, argv + argc});
}
