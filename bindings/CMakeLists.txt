# The C library, and the Python package that calls it. Building them needs no Python.
file(GLOB c_sources CONFIGURE_DEPENDS c/*.cpp)
add_library(flmagen_c SHARED ${c_sources})
add_library(flmagen::c ALIAS flmagen_c)
flmagen_compile_options(flmagen_c)
target_include_directories(flmagen_c PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/c>)
target_compile_definitions(flmagen_c PRIVATE FLMAGEN_VERSION="${PROJECT_VERSION}")
target_link_libraries(flmagen_c PRIVATE flmagen_gen)
# Only the C functions are exported, so that the C++ inside cannot clash with a host's.
target_link_options(flmagen_c PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/c/exports.map
                                      LINKER:--as-needed)
set_target_properties(flmagen_c PROPERTIES OUTPUT_NAME flmagen EXPORT_NAME c
                      INTERFACE_COMPILE_FEATURES "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(flmagen flmagen_c)

if(SKBUILD)
  # A wheel holds the library and the program inside the package.
  install(TARGETS flmagen_c LIBRARY DESTINATION flmagen)
  install(TARGETS flmagen RUNTIME DESTINATION flmagen/bin)
  return()
endif()
set_target_properties(flmagen_c PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

# In a build folder the package is made of links, laid out as in a wheel.
set(package ${PROJECT_BINARY_DIR}/python/flmagen)
file(MAKE_DIRECTORY ${package}/bin)
file(GLOB python_sources CONFIGURE_DEPENDS python/flmagen/*.py python/flmagen/py.typed)
foreach(source ${python_sources})
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_BINARY_DIR}/libflmagen.so ${package}/libflmagen.so SYMBOLIC)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/flmagen ${package}/bin/flmagen SYMBOLIC)
