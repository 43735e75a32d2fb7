/* An FP8 engine's inner product, through flmagen's C library. Build it with CMake, or with
 * cc main.c $(pkg-config --cflags --libs flmagen) */
#include <flmagen.h>
#include <stdio.h>

int main(void) {
    enum { terms = 3 };
    const double left[terms] = {1.5, -2, 16};
    const double right[terms] = {2, 0.25, 16};
    uint64_t a[terms];
    uint64_t b[terms];
    uint64_t y = 0;
    double sum = 0;
    const uint64_t* operands[] = {a, b};
    uint64_t* results[] = {&y, NULL}; /* the second is the output `overflow` */

    flmagen_unit* unit =
        flmagen_open("--unit float-dot --format e4m3 --accumulator fixed --result float32");
    const int failed = unit == NULL || flmagen_encode(unit, "a", left, terms, a) != FLMAGEN_OK ||
                       flmagen_encode(unit, "b", right, terms, b) != FLMAGEN_OK ||
                       flmagen_evaluate(unit, operands, 1, terms, results) != FLMAGEN_OK ||
                       flmagen_decode(unit, "y", &y, 1, &sum) != FLMAGEN_OK;
    if (failed)
        fprintf(stderr, "error: %s\n", flmagen_error());
    else
        printf("%g is the word 0x%llx\n", sum, (unsigned long long)y);
    flmagen_close(unit);
    return failed;
}
