# What `cmake --install` and the Debian package hold.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/flmagen)
install(TARGETS flma EXPORT flmagenTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY lib/flma TYPE INCLUDE FILES_MATCHING PATTERN *.hpp PATTERN internal EXCLUDE)
install(EXPORT flmagenTargets NAMESPACE flmagen:: DESTINATION ${package_folder})
write_basic_package_version_file(flmagenConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/flmagenConfig.cmake cmake/multiprecision.cmake
              ${PROJECT_BINARY_DIR}/flmagenConfigVersion.cmake
        DESTINATION ${package_folder})

if(NOT FLMAGEN_TOOL)
  return()
endif()

# The program writes its own man page and completion, from the descriptions of its units.
add_custom_command(TARGET flmagen POST_BUILD
                   COMMAND flmagen manual man > flmagen.1
                   COMMAND flmagen manual bash > flmagen.bash
                   BYPRODUCTS flmagen.1 flmagen.bash)
install(TARGETS flmagen)
install(TARGETS flmagen_c EXPORT flmagenTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES bindings/c/flmagen.h TYPE INCLUDE)
install(FILES bindings/sv/flmagen_pkg.sv DESTINATION ${CMAKE_INSTALL_DATADIR}/flmagen)
# The file finds the prefix from its own place, since that may be chosen when installing.
file(RELATIVE_PATH pkg_config_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(bindings/c/flmagen.pc.in flmagen.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/flmagen.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${PROJECT_BINARY_DIR}/flmagen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/flmagen.bash
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME flmagen)
install(FILES README.md CONTRIBUTING.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(DIRECTORY reports/results DESTINATION ${CMAKE_INSTALL_DOCDIR}/reports PATTERN .* EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The flmagen developers" CACHE STRING "The package's maintainer")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_DESCRIPTION
    "Builds exp, log and logarithmic multiply-add units as Verilog, maps them to a
cell library, and measures area, timing and energy with glitches. Includes the
flma C++ library, and the units' models as a C library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "yosys, opensta, libgmp-dev, libmpfr-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "iverilog, graywolf, qflow-tech-osu018, curl, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "verilator, slurm-client, libeigen3-dev")
include(CPack)
