# Programs of unchanged Open CASCADE. The sanitizers would only report the library's own leaks.
foreach(name geometry import shape)
  add_executable(stock-${name} stock_${name}.cpp)
  target_link_libraries(stock-${name} PRIVATE wsc_strict wsc_opencascade)
  target_compile_options(stock-${name} PRIVATE -fno-sanitize=all)
  target_link_options(stock-${name} PRIVATE -fno-sanitize=all)
endforeach()
