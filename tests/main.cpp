#define DOCTEST_CONFIG_IMPLEMENT
#include "flows/library/pdk.hpp"
#include "flows/system/process.hpp"
#include "flows/system/workspace.hpp"

#include <doctest/doctest.h>

#include <cstdio>

int main(int argc, char** argv) try {
    // Tests see the user's PDKs, but write to a cache of their own and never use the network.
    const std::string path = flmagen::environment_variable("FLMAGEN_PDK_PATH") + ":" +
                             (flmagen::cache_folder() / "pdk").string();
    const flmagen::Workspace cache;
    setenv("FLMAGEN_PDK_PATH", path.c_str(), 1);
    setenv("XDG_CACHE_HOME", cache.path().c_str(), 1);
    setenv("FLMAGEN_OFFLINE", "1", 1);
    unsetenv("FLMAGEN_PDK_MIRROR");

    doctest::Context context(argc, argv);
    for (const std::string pdk : {"asap7", "sky130hd", "sg13g2"}) {
        if (flmagen::find_pdk(pdk)) continue;
        std::printf("%s is not installed, so its tests are skipped\n", pdk.c_str());
        if (argc > 1 && std::string_view(argv[1]).ends_with(pdk + "_test.cpp")) return 77;
        context.addFilter("source-file-exclude", ("*/" + pdk + "_test.cpp").c_str());
    }
    return context.run();
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
