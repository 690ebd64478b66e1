find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
# The headers alone: the packaged library of toml++ is built with a nesting limit that is not ours.
find_path(MICROSLOSH_TOML_INCLUDE toml++/toml.h REQUIRED)
find_library(MICROSLOSH_CSV_LIBRARY csv REQUIRED)
find_library(MICROSLOSH_MATIO_LIBRARY matio)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS microslosh/*.cpp)
add_library(microslosh_offline STATIC ${sources})
add_library(microslosh::offline ALIAS microslosh_offline)
set_target_properties(microslosh_offline PROPERTIES EXPORT_NAME offline POSITION_INDEPENDENT_CODE ON)
target_compile_features(microslosh_offline PUBLIC cxx_std_20)
target_include_directories(microslosh_offline PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_include_directories(microslosh_offline SYSTEM PRIVATE ${MICROSLOSH_TOML_INCLUDE})
# Threads inside Eigen would make the last digits depend on their number.
target_compile_definitions(microslosh_offline PUBLIC EIGEN_DONT_PARALLELIZE)
target_compile_options(microslosh_offline PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
# A square root that need not set errno can be taken in a vector.
target_compile_options(microslosh_offline PRIVATE -fno-math-errno)
# Nor may they depend on whether the processor has a fused multiply-add.
set_property(SOURCE microslosh/numerics/dense_kernels.cpp PROPERTY COMPILE_OPTIONS -ffp-contract=off)
target_link_libraries(
  microslosh_offline
  PUBLIC microslosh_runtime Eigen3::Eigen
  PRIVATE fmt::fmt OpenMP::OpenMP_CXX $<BUILD_INTERFACE:${MICROSLOSH_CSV_LIBRARY}> $<BUILD_INTERFACE:Boost::headers>
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# Most of the time goes into the libraries' headers, so the files of a layer are compiled as one unit.
set_target_properties(microslosh_offline PROPERTIES UNITY_BUILD ${MICROSLOSH_UNITY} UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  file(RELATIVE_PATH folder ${CMAKE_CURRENT_SOURCE_DIR}/microslosh ${source})
  string(REGEX MATCH "^[a-z]+" layer ${folder})
  set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${layer})
endforeach()
# The solver's layers alone repay the highest optimisation. Some others take longer to optimise than they ever run.
set(layers wall table study formats batch report)
set(levels 2 2 1 1 1 0)
foreach(layer level IN ZIP_LISTS layers levels)
  set_property(SOURCE ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/microslosh_offline.dir/Unity/unity_${layer}_cxx.cxx
               PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O${level}>)
endforeach()
# Its private class holds local types, which GCC takes amiss in an included file.
set_property(SOURCE microslosh/formats/text/text_lines.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
# It runs over millions of rows, and so keeps the highest optimisation.
set_property(SOURCE microslosh/study/fit/modal_fit.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
if(MICROSLOSH_MATIO_LIBRARY)
  set_property(SOURCE microslosh/formats/exchange/grid_mat.cpp PROPERTY COMPILE_DEFINITIONS MICROSLOSH_HAS_MATIO)
  target_link_libraries(microslosh_offline PRIVATE $<BUILD_INTERFACE:${MICROSLOSH_MATIO_LIBRARY}>)
else()
  message(WARNING "Without libmatio-dev, microslosh export writes no MAT-files")
endif()
