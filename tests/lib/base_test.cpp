#include "base/input.hpp"
#include "base/parallel.hpp"
#include "support.hpp"

#include <atomic>

namespace flmagen::test {

TEST_CASE("text reads the same with a byte-order mark, in UTF-16, with any line end, and gzipped") {
    using namespace std::string_literals;
    for (const std::string& bytes :
         {"\xef\xbb\xbf"s + "a\r\n\xc2\xb5\r", "\xff\xfe"s + "a\0\n\0\xb5\0\n\0"s,
          "\xfe\xff\0a\0\n\0\xb5\0\n"s, "a\0\n\0\xb5\0\n\0"s})
        CHECK(read_all(text_stream("t", bytes), 100) == "a\n\xc2\xb5\n");
    const Desk desk;
    desk.write("t", std::string(100'000, 'a'));
    desk.run("gzip", "t");
    CHECK(read_all(open_text(desk.path() / "t.gz"), 1 << 20) == std::string(100'000, 'a'));
    CHECK_REFUSES(read_all(open_text(desk.path() / "t.gz"), 1000), "larger than the limit");
    desk.write("cut.gz", desk.read("t.gz").substr(0, 60));
    CHECK_REFUSES(read_all(open_text(desk.path() / "cut.gz"), 1 << 20), "truncated");
    CHECK_REFUSES(read_all(open_text(desk.path()), 100), "cannot read");
}

TEST_CASE("SHA-256 gives the standard's digest of abc") {
    CHECK(sha256("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST_CASE("parallel tasks all run, and the first failure is the one reported") {
    std::atomic<std::size_t> sum = 0;
    parallel_for(1000, 4, [&](std::size_t i, int) { sum += i; });
    CHECK(sum == 499'500);
    const auto fail_from_seven = [](std::size_t i, int) {
        if (i >= 7) throw RunError("task {}.", i);
    };
    CHECK_REFUSES(parallel_for(100, 4, fail_from_seven), "task 7.");
}

TEST_CASE("numbers are read whole or not at all, and near misses get a hint") {
    CHECK(to_integer("-12") == -12);
    CHECK_FALSE(to_integer("12abc"));
    CHECK_FALSE(to_real("nan"));
    CHECK_SAYS(spelling_hint("epx", {"log", "exp"}), "'exp'");
    CHECK(spelling_hint("divider", {"log", "exp"}).empty());
}

TEST_CASE("the tests' own tolerance is relative, however small the number") {
    CHECK(0.000251 == near(0.00025, 0.01));
    CHECK_FALSE(0.00026 == near(0.00025, 0.01));
    CHECK_FALSE(1e-30 == near(0));
    CHECK_FALSE(std::nan("") == near(1));
}

} // namespace flmagen::test
