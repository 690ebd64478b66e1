find_package(doctest QUIET)
find_package(rapidcheck QUIET)
if(NOT doctest_FOUND OR NOT rapidcheck_FOUND OR NOT MICROSLOSH_MATIO_LIBRARY)
  message(STATUS "No tests: they need doctest-dev, librapidcheck-dev and libmatio-dev, which tools/check installs")
  return()
endif()
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_program(MICROSLOSH_TEST_PYTHON python3 HINTS /usr/bin DOC "With NumPy, to run the module for Basilisk")

add_library(test_main OBJECT support/main.cpp)
target_include_directories(test_main PUBLIC .)
target_compile_definitions(test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_features(test_main PUBLIC cxx_std_20)
target_compile_options(test_main PUBLIC -O1)  # the tests themselves take longer to compile than to run
target_link_libraries(test_main PUBLIC doctest::doctest microslosh::stock_tables)

file(GLOB specs CONFIGURE_DEPENDS data/tables/*.toml)
foreach(spec IN LISTS specs)
  microslosh_add_table(test_tables SPEC ${spec})
endforeach()
microslosh_add_fmu(hydrazine_fmu SPEC ../generated/hydrazine.toml)
microslosh_add_fmu(flown_fmu SPEC data/flown.toml)

# A program of its own, for a test that needs its own compiler flags.
function(add_test_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE test_main)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

set(modes ${PROJECT_SOURCE_DIR}/offline/microslosh/modes)
add_test_program(no_allocation offline/modes/no_allocation_test.cpp runtime/state_space_test.cpp
                 ${modes}/bessel/bessel_model.cpp ${modes}/bessel/operators.cpp ${modes}/spectral/element.cpp
                 ${modes}/../numerics/dense_kernels.cpp)
target_compile_options(no_allocation PRIVATE -DEIGEN_RUNTIME_NO_MALLOC -UNDEBUG)
target_link_options(no_allocation PRIVATE LINKER:--allow-multiple-definition)  # its own copies come before the library's
target_link_libraries(no_allocation PRIVATE microslosh::offline)

set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_test_program(properties runtime/properties_test.cpp)
target_compile_options(properties PRIVATE ${sanitizers})
target_link_libraries(properties PRIVATE ${sanitizers} rapidcheck test_tables)
set_tests_properties(properties PROPERTIES ENVIRONMENT "RC_PARAMS=seed=2026 max_success=10000")

add_test_program(fast_math runtime/fast_math_test.cpp)
set_source_files_properties(runtime/fast_math_test.cpp PROPERTIES COMPILE_OPTIONS "-O3;-ffast-math")

add_executable(c_interface runtime/c_interface_test.c)
set_target_properties(c_interface PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF LINKER_LANGUAGE C)
target_link_libraries(c_interface PRIVATE microslosh::runtime_c microslosh::stock_tables m)
add_test(NAME c_interface COMMAND c_interface)

add_library(table_audit OBJECT support/table_audit.cpp)
target_include_directories(table_audit PUBLIC .)
target_link_libraries(table_audit PUBLIC microslosh::offline)

find_package(fmt 9 REQUIRED)
add_executable(survey_tanks survey/tanks.cpp)
target_compile_definitions(survey_tanks PRIVATE MICROSLOSH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(survey_tanks PRIVATE table_audit fmt::fmt)
add_executable(survey_drawings survey/drawings.cpp)
target_link_libraries(survey_drawings PRIVATE microslosh::offline fmt::fmt)
# A part of tools/survey: bare tanks, then a post, a torus and a bulkhead, and drawings of each kind.
add_test(NAME survey_of_tanks COMMAND survey_tanks 0 4 100)
add_test(NAME survey_of_hardware COMMAND survey_tanks 100 3 100)
add_test(NAME survey_of_drawings COMMAND survey_drawings 0 27)
add_subdirectory(tools/cfs)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
list(FILTER sources EXCLUDE REGEX "/(no_allocation|state_space|properties|fast_math)_test.cpp$")
add_executable(microslosh_tests ${sources} support/files.cpp support/oracles.cpp fuzz/readers_fuzzer.cpp)
add_dependencies(microslosh_tests microslosh_program hydrazine_fmu flown_fmu)
target_link_libraries(microslosh_tests PRIVATE test_main test_tables table_audit microslosh::runtime_c Threads::Threads ${CMAKE_DL_LIBS}
                                               nlohmann_json::nlohmann_json ${MICROSLOSH_MATIO_LIBRARY})
set_source_files_properties(
  support/files.cpp
  PROPERTIES COMPILE_DEFINITIONS
             "MICROSLOSH_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";MICROSLOSH_PROGRAM=\"$<TARGET_FILE:microslosh_program>\";\
MICROSLOSH_FMUS=\"${CMAKE_CURRENT_BINARY_DIR}\";MICROSLOSH_PYTHON=\"${MICROSLOSH_TEST_PYTHON}\";MICROSLOSH_CMAKE=\"${CMAKE_COMMAND}\";\
MICROSLOSH_CXX=\"${CMAKE_CXX_COMPILER}\"")
set(suites numerics meniscus modes table study formats report runtime cli fmu)
foreach(suite IN LISTS suites)
  add_test(NAME ${suite} COMMAND microslosh_tests --test-suite=${suite})
  set_tests_properties(${suite} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()

foreach(table IN ITEMS wetting hydrazine sphere capsule stage)
  add_test(NAME ${table}_is_current COMMAND microslosh::program generate ${table}.toml --out . --check
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/generated)
endforeach()

add_executable(host_probe runtime/targets/hosted.cpp runtime/targets/probe.cpp runtime/targets/flight_calls.cpp)
target_link_libraries(host_probe PRIVATE microslosh::runtime_c microslosh::stock_tables)

# The scripts build these. Here they get the warnings, and the compile commands that clang-tidy needs.
add_library(built_by_scripts OBJECT runtime/targets/cortex_m4.cpp tools/consumer/solver.cpp)
target_link_libraries(built_by_scripts PRIVATE microslosh::offline)

function(add_script_test name script)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/scripts/${script} ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT EIGEN_INCLUDE=${EIGEN3_INCLUDE_DIR})
endfunction()

add_script_test(layers layers)
add_script_test(releases releases $<TARGET_FILE:microslosh_program>)
add_script_test(readme snippets ${PROJECT_BINARY_DIR} README.md)
add_script_test(tutorial snippets ${PROJECT_BINARY_DIR} docs/tutorial.md)
add_script_test(shapes_page snippets ${PROJECT_BINARY_DIR} docs/shapes.md)
foreach(example IN ITEMS attitude_loop burn cutoff flight flight_c mission monte_carlo)
  add_test(NAME example_${example} COMMAND example_${example})
endforeach()
if(MICROSLOSH_ALL_CHECKS)
  add_script_test(flight_rules_gcc flight-rules g++ 11 14 17 20)
  add_script_test(flight_rules_clang flight-rules clang++ 11 14 17 20)
  add_script_test(cortex_m4 cortex-m4 $<TARGET_FILE:host_probe>)
  add_script_test(powerpc powerpc $<TARGET_FILE:host_probe>)
  add_script_test(packaging packaging ${PROJECT_BINARY_DIR})
else()
  add_script_test(flight_rules flight-rules ${CMAKE_CXX_COMPILER} 11)
endif()
