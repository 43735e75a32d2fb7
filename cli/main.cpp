#include "cli/commands.hpp"
#include "flows/system/interrupt.hpp"

int main(int argc, char** argv) {
    flmagen::handle_interrupts();
    return flmagen::cli::run({argv + 1, argv + argc});
}
