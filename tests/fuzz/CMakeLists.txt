add_library(wsc_step_pipeline STATIC step_pipeline.c)
target_link_libraries(wsc_step_pipeline PRIVATE wsc_strict PUBLIC wsc_step_extract wsc_xml_write)

# Every build compiles the target, so that it cannot rot; only clang can link it (tests/fuzz/run).
add_library(wsc_step_fuzz_target OBJECT step_fuzzer.c)
target_link_libraries(wsc_step_fuzz_target PRIVATE wsc_strict)
if(CMAKE_C_COMPILER_ID STREQUAL "Clang")
  add_executable(step-fuzzer EXCLUDE_FROM_ALL $<TARGET_OBJECTS:wsc_step_fuzz_target>)
  target_link_libraries(step-fuzzer PRIVATE wsc_step_pipeline)
  target_link_options(step-fuzzer PRIVATE -fsanitize=fuzzer)
endif()
