// Marks a function to be compiled for each width of vector.
#pragma once

// The loader picks the widest clone that the processor has. ThreadSanitizer cannot run that early.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define FLMAGEN_SIMD_CLONES [[gnu::target_clones("avx512f", "avx2", "default")]]
#else
#define FLMAGEN_SIMD_CLONES
#endif
