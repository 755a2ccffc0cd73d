pkg_check_modules(CUNIT REQUIRED IMPORTED_TARGET cunit)

add_library(wsc_test_main STATIC unit/main.c)
target_link_libraries(wsc_test_main PUBLIC wsc_strict PkgConfig::CUNIT m)

# One CUnit program, unit/NAME_test, from the SOURCES in the calling folder.
function(wsc_unit_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}_test ${ARG_SOURCES})
  target_link_libraries(${name}_test PRIVATE wsc_test_main ${ARG_LIBRARIES})
  target_compile_definitions(${name}_test PRIVATE WSC_TEST_DATA="${PROJECT_SOURCE_DIR}/tests/data")
  set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/unit)
  add_test(NAME ${name} COMMAND ${name}_test)
endfunction()

add_subdirectory(fuzz)
add_subdirectory(oracle)

file(GLOB folders CONFIGURE_DEPENDS unit/*/CMakeLists.txt)
foreach(list_file IN LISTS folders)
  get_filename_component(folder ${list_file} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
