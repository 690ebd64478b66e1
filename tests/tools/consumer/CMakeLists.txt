# A user's project. tests/scripts/packaging builds it, away from the checkout, by each ROUTE.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C CXX)

if(ROUTE STREQUAL "package")
  find_package(microslosh 0.1 REQUIRED)
elseif(ROUTE STREQUAL "offline")
  find_package(microslosh REQUIRED COMPONENTS offline)
  add_executable(solver solver.cpp)
  target_link_libraries(solver PRIVATE microslosh::offline)
elseif(ROUTE STREQUAL "git")
  include(FetchContent)
  FetchContent_Declare(microslosh GIT_REPOSITORY "${SOURCE}" GIT_TAG main)
  FetchContent_MakeAvailable(microslosh)
else()
  add_subdirectory("${SOURCE}" microslosh)
endif()

add_executable(flight flight.cpp)
microslosh_add_table(flight SPEC hydrazine.toml)
microslosh_add_fmu(tank_fmu SPEC hydrazine.toml)

add_executable(from_c c_interface_test.c)
target_link_libraries(from_c PRIVATE microslosh::runtime_c microslosh::stock_tables m)
