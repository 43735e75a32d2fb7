/* The bit-exact models of flmagen's units, for C and for any language that can call it.
 *
 *     flmagen_unit* unit = flmagen_open("--unit flma-mul --format log16");
 *     if (!unit) puts(flmagen_error());
 *     double reals[2] = {1.5, -2}, product;
 *     uint64_t a, b, y;
 *     flmagen_encode(unit, "a", &reals[0], 1, &a);
 *     flmagen_encode(unit, "b", &reals[1], 1, &b);
 *     const uint64_t* operands[] = {&a, &b};
 *     uint64_t* results[] = {&y};
 *     flmagen_evaluate(unit, operands, 1, 1, results);
 *     flmagen_decode(unit, "y", &y, 1, &product);
 *     flmagen_close(unit);
 *
 * A word is as many 64-bit limbs as its port has, the lowest first. An array holds words end to
 * end. Any number of threads may use one unit at once, until one of them closes it. */
#ifndef FLMAGEN_H
#define FLMAGEN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FLMAGEN_API __attribute__((visibility("default")))

/* What a function returns. After any status but FLMAGEN_OK, flmagen_error has the cause. */
typedef enum flmagen_status {
    FLMAGEN_OK = 0,
    FLMAGEN_FAILED = 1,
    FLMAGEN_BAD_INPUT = 2,
    FLMAGEN_NO_MEMORY = 3
} flmagen_status;

typedef struct flmagen_unit flmagen_unit;

/* An operand or a result. A dot unit's operand is one element of a vector, however many lanes the
 * unit has. */
typedef struct flmagen_port {
    const char* name;
    const char* format; /* Such as "s4.12" or "log (5, 10) in base 2", or "bits" for an integer. */
    int bits;
    int limbs;
    int optional; /* Whether it is an operand that is 0 if it is left out. */
    /* The format's lowest and largest finite values, rounded to the nearest double. */
    double lowest;
    double largest;
} flmagen_port;

typedef struct flmagen_info {
    /* The arguments that make the same unit again, with the derived parameters, such as
     * "--unit=exp" and "--I=14". A null pointer ends them. */
    const char* const* arguments;
    int accumulates; /* Whether it is a dot unit, which sums a vector of terms. */
    int operand_count;
    int result_count;
    const flmagen_port* operands;
    const flmagen_port* results; /* y, and then `overflow` if the unit has it. */
} flmagen_info;

FLMAGEN_API const char* flmagen_version(void);

/* The message of this thread's last failure. It lasts until the thread's next failure. */
FLMAGEN_API const char* flmagen_error(void);

/* These take the flags of `flmagen eval`, and return a null pointer on failure. flmagen_open
 * splits its string at blanks, except within single or double quotes. */
FLMAGEN_API flmagen_unit* flmagen_open(const char* flags);
FLMAGEN_API flmagen_unit* flmagen_open_arguments(size_t count, const char* const* arguments);
/* A null pointer is ignored. */
FLMAGEN_API void flmagen_close(flmagen_unit* unit);

/* What these return lasts until the unit is closed. They return a null pointer on failure. */
FLMAGEN_API const flmagen_info* flmagen_describe(const flmagen_unit* unit);
FLMAGEN_API const flmagen_port* flmagen_find_port(const flmagen_unit* unit, const char* port);

/* Rounds each number to the nearest word. A float or log word overflows to infinity, and a
 * fixed-point port refuses a number outside its range. A port of plain bits takes only whole
 * numbers, and encodes a negative one in two's complement. */
FLMAGEN_API flmagen_status flmagen_encode(const flmagen_unit* unit, const char* port,
                                          const double* numbers, size_t count, uint64_t* words);
/* The nearest double to each word's value. */
FLMAGEN_API flmagen_status flmagen_decode(const flmagen_unit* unit, const char* port,
                                          const uint64_t* words, size_t count, double* numbers);

/* Like flmagen_encode, but for one number given as text, which a double need not be able to hold.
 * The text is in decimal or in C's hexadecimal notation for reals, or is a word such as 0x3c00. */
FLMAGEN_API flmagen_status flmagen_parse(const flmagen_unit* unit, const char* port,
                                         const char* text, uint64_t* word);
/* A word's value in decimal, as `flmagen eval` prints it, or a null pointer on failure. The text
 * lasts until this thread's next call of this function. */
FLMAGEN_API const char* flmagen_print(const flmagen_unit* unit, const char* port,
                                      const uint64_t* word);

/* Runs a batch of operations. `operands` has an array for each operand, of `operations * terms`
 * words, and `results` an array for each result, of `operations` words. `terms` is the length of a
 * dot unit's vectors, and 1 for any other unit. The array of an optional operand, or of a result
 * that is not wanted, may be a null pointer. */
FLMAGEN_API flmagen_status flmagen_evaluate(const flmagen_unit* unit,
                                            const uint64_t* const* operands, size_t operations,
                                            size_t terms, uint64_t* const* results);

/* A dot unit's product of `a`, of rows x terms words, and `b`, of terms x columns words. Each array
 * in `results` gets rows x columns words. All are stored row by row. */
FLMAGEN_API flmagen_status flmagen_matmul(const flmagen_unit* unit, const uint64_t* a,
                                          const uint64_t* b, size_t rows, size_t terms,
                                          size_t columns, uint64_t* const* results);

#ifdef __cplusplus
}
#endif

#endif
