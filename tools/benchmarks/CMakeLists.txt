find_package(benchmark REQUIRED)
find_package(GSL REQUIRED)

add_library(benchmark_timings STATIC timings.cpp)
target_compile_features(benchmark_timings PUBLIC cxx_std_20)
target_link_libraries(benchmark_timings PUBLIC benchmark::benchmark fmt::fmt)

function(add_benchmark name)
  add_executable(benchmark_${name} ${ARGN})
  target_link_libraries(benchmark_${name} PRIVATE benchmark_timings microslosh::stock_tables)
  target_compile_definitions(benchmark_${name} PRIVATE MICROSLOSH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endfunction()

add_benchmark(solve solve.cpp freefem.cpp)
add_benchmark(generate generate.cpp)
add_benchmark(shaped shaped.cpp)
foreach(name IN ITEMS solve generate shaped)
  target_link_libraries(benchmark_${name} PRIVATE microslosh::offline)
endforeach()

# Two programs, so that the linker cannot mix what each set of flags compiled.
add_benchmark(lookup lookup.cpp)
target_compile_options(benchmark_lookup PRIVATE -O2)
add_benchmark(lookup_native lookup.cpp)
target_compile_options(benchmark_lookup_native PRIVATE -O3 -march=native)
foreach(name IN ITEMS lookup lookup_native)
  target_link_libraries(benchmark_${name} PRIVATE GSL::gsl)
endforeach()
