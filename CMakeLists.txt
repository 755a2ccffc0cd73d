cmake_minimum_required(VERSION 3.25)
project(wsc VERSION 0.2.0 LANGUAGES C CXX)

option(WSC_SANITIZE "Build with ASan and UBSan" OFF)
option(WSC_WERROR "Treat compiler warnings as errors" OFF)
option(WSC_TESTS "Build the tests and the benchmarks' tools" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(PkgConfig REQUIRED)
include(GNUInstallDirs)
include(cmake/Embed.cmake)
include(cmake/Library.cmake)

add_compile_definitions(_GNU_SOURCE WSC_VERSION="${PROJECT_VERSION}")
if(WSC_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

# Every hand-written target links this privately; generated code does not.
add_library(wsc_strict INTERFACE)
target_include_directories(wsc_strict INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(wsc_strict INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -fstack-protector-strong
  $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes -Wvla>
  $<$<BOOL:${WSC_WERROR}>:-Werror>)

file(GLOB WSC_SCHEMAS CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/xsd/*.xsd)

find_package(Threads REQUIRED)
wsc_library(wsc_base base USES m Threads::Threads)
add_subdirectory(adaptor)
add_subdirectory(service)
add_subdirectory(client)
add_subdirectory(deploy)
if(WSC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
