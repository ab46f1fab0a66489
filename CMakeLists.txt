cmake_minimum_required(VERSION 3.25)
project(Patina VERSION 0.1.0 LANGUAGES C CXX)

option(PATINA_TESTS "Build the tests" ON)
option(PATINA_BENCHMARKS "Build the benchmarks" OFF)
option(PATINA_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)
option(PATINA_WERROR "Treat compiler warnings as errors" OFF)
set(PATINA_SANITIZE "" CACHE STRING "Sanitizers, as -fsanitize takes them")

include(tools/cmake/compiler.cmake)
include(tools/cmake/dependencies.cmake)
include(tools/cmake/targets.cmake)

if(PATINA_TESTS)
  enable_testing()
endif()
patina_add_folders(proto core daemon tools tests)
include(tools/cmake/install.cmake OPTIONAL)
