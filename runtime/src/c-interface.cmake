# Whoever links microslosh::runtime_c compiles it, with their own flags. Those may be for C alone, as cFE's -std=c99 is,
# and their project may not know C++ at all. Properties of a source belong to each folder that uses it, so they are set
# in all folders once the whole project has been read.
include_guard(GLOBAL)
cmake_policy(VERSION 3.21)

function(_microslosh_prepare_c_interface folder)
  get_directory_property(c_id DIRECTORY "${folder}" DEFINITION CMAKE_C_COMPILER_ID)
  get_directory_property(cxx_id DIRECTORY "${folder}" DEFINITION CMAKE_CXX_COMPILER_ID)
  get_directory_property(is_msvc DIRECTORY "${folder}" DEFINITION MSVC)
  set(used microslosh_c.cpp)
  set(unused by_c_compiler.c)
  set(options "")
  if(NOT is_msvc AND "${cxx_id}${c_id}" MATCHES "GNU|Clang")
    # GCC warns of each option that is for C alone.
    set(options -std=c++11 -fno-exceptions -fno-rtti -Wno-error)
  endif()
  if(NOT cxx_id)
    set(used by_c_compiler.c)
    set(unused microslosh_c.cpp)
    if(is_msvc)
      set(options /TP)
    else()
      list(APPEND options -xc++ -w)
    endif()
  endif()
  set(here "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  set_property(SOURCE "${here}/${unused}" DIRECTORY "${folder}" PROPERTY HEADER_FILE_ONLY ON)
  if(NOT cxx_id)  # or it would still choose the linker
    set_property(SOURCE "${here}/${unused}" DIRECTORY "${folder}" PROPERTY LANGUAGE C)
  endif()
  get_property(own SOURCE "${here}/${used}" DIRECTORY "${folder}" PROPERTY COMPILE_OPTIONS)
  set_property(SOURCE "${here}/${used}" DIRECTORY "${folder}" PROPERTY COMPILE_OPTIONS ${options} ${own})

  get_directory_property(children DIRECTORY "${folder}" SUBDIRECTORIES)
  foreach(child IN LISTS children)
    _microslosh_prepare_c_interface("${child}")
  endforeach()
endfunction()

cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL _microslosh_prepare_c_interface "${CMAKE_SOURCE_DIR}")
