include(${CMAKE_CURRENT_LIST_DIR}/multiprecision.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/flmagenTargets.cmake)
