# GMP and MPFR, which come with no CMake package of their own.
if(NOT TARGET flmagen::multiprecision)
  find_path(FLMAGEN_GMPXX_INCLUDE gmpxx.h REQUIRED)
  find_path(FLMAGEN_MPFR_INCLUDE mpfr.h REQUIRED)
  find_library(FLMAGEN_GMP gmp REQUIRED)
  find_library(FLMAGEN_GMPXX gmpxx REQUIRED)
  find_library(FLMAGEN_MPFR mpfr REQUIRED)
  add_library(flmagen::multiprecision INTERFACE IMPORTED GLOBAL)
  target_include_directories(flmagen::multiprecision
                             INTERFACE ${FLMAGEN_GMPXX_INCLUDE} ${FLMAGEN_MPFR_INCLUDE})
  target_link_libraries(flmagen::multiprecision
                        INTERFACE ${FLMAGEN_MPFR} ${FLMAGEN_GMPXX} ${FLMAGEN_GMP})
endif()
