find_package(CLI11 2 REQUIRED)
find_package(fmt 9 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(microslosh_program ${sources})
add_executable(microslosh::program ALIAS microslosh_program)
set_target_properties(microslosh_program PROPERTIES OUTPUT_NAME microslosh RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_target_properties(microslosh_program PROPERTIES UNITY_BUILD ${MICROSLOSH_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(microslosh_program PRIVATE -O1)  # it only reads flags
set_property(SOURCE cli/main.cpp PROPERTY COMPILE_OPTIONS -O0)  # and CLI11 is slow to optimise
target_compile_definitions(microslosh_program PRIVATE MICROSLOSH_VERSION="${PROJECT_VERSION}")
target_link_libraries(microslosh_program PRIVATE microslosh::offline CLI11::CLI11 fmt::fmt)

file(GLOB examples CONFIGURE_DEPENDS examples/*.cpp)
foreach(source IN LISTS examples)
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  set_target_properties(example_${name} PROPERTIES CXX_STANDARD 11)
  target_link_libraries(example_${name} PRIVATE microslosh::stock_tables)
endforeach()

add_executable(example_flight_c examples/flight.c)
set_target_properties(example_flight_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_link_libraries(example_flight_c PRIVATE microslosh::runtime_c microslosh::stock_tables)

if(MICROSLOSH_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
