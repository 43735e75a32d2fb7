cmake_minimum_required(VERSION 3.25)
project(use_c C)

find_package(flmagen REQUIRED)
add_executable(use_c main.c)
target_link_libraries(use_c PRIVATE flmagen::c)
