# A project of its own that links flma, in either of two ways:
#   cmake -B build                           an installed flmagen, through find_package
#   cmake -B build -DFLMAGEN_GIT_URL=<url>   a git repository, through FetchContent
cmake_minimum_required(VERSION 3.25)
project(use_flma LANGUAGES CXX)

if(FLMAGEN_GIT_URL)
  set(FLMAGEN_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
  include(FetchContent)
  FetchContent_Declare(flmagen GIT_REPOSITORY ${FLMAGEN_GIT_URL} GIT_TAG ${FLMAGEN_GIT_TAG})
  FetchContent_MakeAvailable(flmagen)
else()
  find_package(flmagen REQUIRED)
endif()

add_executable(use_flma main.cpp)
target_link_libraries(use_flma PRIVATE flmagen::flma)
