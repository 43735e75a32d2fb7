find_package(doctest REQUIRED)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS tests/*_test.cpp)
add_executable(flmagen_tests tests/main.cpp tests/record.cpp tests/support.cpp ${test_sources}
               examples/add-a-unit/distance.cpp)
set_property(SOURCE tests/main.cpp tests/record.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
flmagen_compile_options(flmagen_tests)
target_compile_options(flmagen_tests PRIVATE -O1)
target_include_directories(flmagen_tests PRIVATE tests)
target_compile_definitions(flmagen_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           FLMAGEN_SOURCE="${PROJECT_SOURCE_DIR}"
                           FLMAGEN_PROGRAM="$<TARGET_FILE:flmagen>")
target_link_libraries(flmagen_tests PRIVATE flmagen_flows flmagen_c doctest::doctest Eigen3::Eigen
                      nlohmann_json::nlohmann_json)
add_dependencies(flmagen_tests flmagen)

# The label `quick` is for all but these, which each take a quarter of a minute or more, or need
# many tools. The rest take about a minute together on two cores.
set(slow_tests "^(pdks/|shell/(docs|install|released|walk_through|browser|softmax|python)|gen/(units|engines|functions)|flows/peers|\
lib/(floating|shift_add|table)|cli/(cases_constraints|layout|choices|effort|own_module|engines|functions|job|one_flow|study|wires))")
function(label_if_quick name)
  if(NOT name MATCHES "${slow_tests}")
    set_tests_properties(${name} PROPERTIES LABELS quick)
  endif()
endfunction()

# A ctest test for each file. One whose name is that of a PDK is skipped where that is absent.
foreach(source ${test_sources})
  file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR}/tests ${source})
  string(REPLACE _test.cpp "" name ${name})
  add_test(NAME ${name} COMMAND flmagen_tests --source-file=*/tests/${name}_test.cpp)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 FAIL_REGULAR_EXPRESSION "test cases: +0 ")
  label_if_quick(${name})
endforeach()

file(GLOB test_scripts CONFIGURE_DEPENDS tests/shell/*_test.sh)
foreach(script ${test_scripts})
  get_filename_component(name ${script} NAME)
  string(REPLACE _test.sh "" name ${name})
  add_test(NAME shell/${name} COMMAND bash ${script} ${PROJECT_BINARY_DIR})
  label_if_quick(shell/${name})
endforeach()
