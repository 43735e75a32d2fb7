// Marks a function to be compiled once for each SIMD width (function multiversioning).
#pragma once

// The loader picks the widest clone that the processor supports. That code runs before
// ThreadSanitizer is ready, so a build with it has no clones.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define FLMAGEN_SIMD_CLONES [[gnu::target_clones("avx512f", "avx2", "default")]]
#else
#define FLMAGEN_SIMD_CLONES
#endif
