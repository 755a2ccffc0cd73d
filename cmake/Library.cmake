# wsc_library(NAME FOLDER... [USES LIBRARY...]) is a static library of the C and C++ files in the
# folders and below them.
function(wsc_library name)
  cmake_parse_arguments(ARG "" "" "USES" ${ARGN})
  add_library(${name} STATIC)
  foreach(folder IN LISTS ARG_UNPARSED_ARGUMENTS)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c ${folder}/*.cpp)
    target_sources(${name} PRIVATE ${sources})
  endforeach()
  target_link_libraries(${name} PRIVATE wsc_strict PUBLIC ${ARG_USES})
endfunction()
