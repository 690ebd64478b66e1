cmake_minimum_required(VERSION 3.21)
project(
  microslosh
  VERSION 0.4.0
  DESCRIPTION "Propellant slosh models for spacecraft tanks, from microgravity up"
  LANGUAGES C CXX)

# Inside another project, or for another processor, only the runtime is wanted, and that needs no library.
set(native_top_level OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CROSSCOMPILING)
  set(native_top_level ON)
endif()
option(MICROSLOSH_OFFLINE "Build the offline library and the microslosh program" ${native_top_level})
option(MICROSLOSH_TESTS "Build the tests, if doctest and RapidCheck are there" ${native_top_level})
option(MICROSLOSH_ALL_CHECKS "Add the tests that need Clang, cross compilers and QEMU" OFF)
option(MICROSLOSH_BENCHMARKS "Build the benchmarks" OFF)
option(MICROSLOSH_UNITY "Compile each layer of the offline library as one unit, which halves a first build" ON)
option(MICROSLOSH_WERROR "Treat warnings as errors" OFF)
option(MICROSLOSH_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
include(GNUInstallDirs)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                      $<$<BOOL:${MICROSLOSH_WERROR}>:-Werror>)
endif()

add_subdirectory(runtime)
add_subdirectory(generated)
include(tools/cmake/microslosh-functions.cmake)

if(MICROSLOSH_OFFLINE)
  add_subdirectory(offline)
  add_subdirectory(tools)
  if(MICROSLOSH_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
if(MICROSLOSH_INSTALL)
  include(tools/cmake/install.cmake)
endif()
