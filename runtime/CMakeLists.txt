# This folder also works alone, through add_subdirectory.
cmake_minimum_required(VERSION 3.21)
include(GNUInstallDirs)

add_library(microslosh_runtime INTERFACE)
target_include_directories(microslosh_runtime INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                                        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(microslosh_runtime INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_11>)

# The C interface is compiled by whoever links it, with their own toolchain.
add_library(microslosh_runtime_c INTERFACE)
foreach(file IN ITEMS microslosh_c.cpp by_c_compiler.c)
  target_sources(microslosh_runtime_c INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/src/${file}>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_DATADIR}/microslosh/src/${file}>)
endforeach()
target_link_libraries(microslosh_runtime_c INTERFACE microslosh_runtime $<$<PLATFORM_ID:Linux,FreeBSD,QNX>:m>)
include(src/c-interface.cmake)

foreach(name IN ITEMS runtime runtime_c)
  add_library(microslosh::${name} ALIAS microslosh_${name})
  set_target_properties(microslosh_${name} PROPERTIES EXPORT_NAME ${name})
endforeach()
