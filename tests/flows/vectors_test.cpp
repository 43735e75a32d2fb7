#include "flows/vectors/vectors.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

std::vector<Values> all_rows(const VectorFile& file) {
    std::vector<Values> rows(file.rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = file.rows[i];
    return rows;
}

std::vector<Values> two_columns(const std::string& text) {
    return all_rows(read_vectors(text_stream("v.csv", text), {{"a", 8}, {"b", 8}}));
}

std::vector<Values> real_columns(const std::string& text) {
    return all_rows(
        read_vectors(text_stream("v.csv", text),
                     {PortSpec("a", float_format({8, 23})), PortSpec("x", fixed_format({8, 8}))}));
}

} // namespace

TEST_CASE("vectors read the same however they were saved") {
    const std::vector<Values> expected = {{1, 255}, {18, 3}};
    for (const char* text :
         {"1,255\n18,3", "a,b\r\n1,255\r\n18,3\r\n", "\357\273\277B;A\n255;1\n;\n3;18\n",
          "1\t0xFF\n\n0b1_0010\t8'h3\n", "  1   -1 # note\n// more\n18 +3\n",
          "Test vectors for a and b\n\na b\n1 255\n18 3\n",
          "Run 7,,\n\"a\",\"b\",\"why\"\n\"1\",255,\"x, y\"\n18.0,3,\n",
          "sep=;\na[7:0];b[7:0];\n1;255;\n18;3;\n", "1, 255\n18, 3\n", "# b,a\n255,1\n3,18\n",
          "# by hand\n1 255\n18 3\n", ",a,b\n,1,255\n,18,3\n", "a,b\n1,255\na,b\n18,3\n",
          "Operands\n1,255\n18,3\n", "# b,a\n255 1\n3 18\n",
          "# b a\n# made on Monday\n255,1\n3,18\n", "# b a y\n255;1;0\n3;18;0\n",
          "# a test\n1,255\n18,3\n"}) {
        INFO(text);
        std::vector<Values> found;
        CHECK(error_of([&] { found = two_columns(text); }) == "");
        CHECK(found == expected);
    }
}

TEST_CASE("reals are rounded to their ports, with a point or a comma") {
    const std::vector<Values> expected = {{0x3fc00000, 0x40}, {0xc0000000, 0}};
    CHECK(real_columns("1.5,0.25\n-2,0") == expected);
    CHECK(real_columns("x;a\n0,25;1,5\n0;-2") == expected);
    CHECK(real_columns("0x3fc00000 64\n-2e0 0") == expected);
}

TEST_CASE("what is wrong or ambiguous is refused, with its line and its cause") {
    CHECK_REFUSES(two_columns("1,2\n3,256"), "v.csv:2: '256' is too wide for the 8 bits of b");
    CHECK_REFUSES(two_columns("ff,a0\n1,2"), "v.csv:1: 'ff' for a is not a number; write 0x");
    CHECK_REFUSES(two_columns("0101,1"), "write 0b or 0x");
    CHECK_REFUSES(two_columns("1;1,000"), "thousands");
    CHECK_REFUSES(two_columns("1,2.5"), "not a whole number");
    CHECK_REFUSES(two_columns("a,c\n1,2"), "no column for the port 'b'");
    CHECK_REFUSES(two_columns("a,A\n1,2"), "twice");
    CHECK_REFUSES(two_columns("1,2\n3\n4,5"), "v.csv:2: the row has no value for 'b'");
    CHECK_REFUSES(two_columns("1,2\n#N/A,3\n4,5"), "v.csv:2:");
    CHECK_REFUSES(two_columns("1,2\noops,3"), "v.csv:2: 'oops'");
    CHECK_REFUSES(read_vectors(text_stream("v.csv", "x\nn/a\n2\n"), {{"x", 8}}), "v.csv:2: 'n/a'");
    CHECK_REFUSES(two_columns("# nothing\n"), "no vectors");
    CHECK_REFUSES(real_columns("1,5,0,25"), "write decimals with a point");
    CHECK_REFUSES(real_columns("1.5,1.5"), "outside the range of x");
}

} // namespace flmagen::test
