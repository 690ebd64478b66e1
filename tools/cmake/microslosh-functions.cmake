# microslosh_add_table and microslosh_add_fmu, for the source tree and the installed package. See docs/integration.md.
include_guard(GLOBAL)

set(MICROSLOSH_PROGRAM "" CACHE FILEPATH "The microslosh program to run on the build machine; found if empty")

function(_microslosh_host_program result)
  if(MICROSLOSH_PROGRAM)
    set(program "${MICROSLOSH_PROGRAM}")
  elseif(TARGET microslosh::program AND NOT CMAKE_CROSSCOMPILING)
    set(program microslosh::program)
  else()
    # Not in the target's root, where a program would be for the wrong processor.
    unset(program)
    find_program(program microslosh NO_CACHE NO_CMAKE_FIND_ROOT_PATH)
  endif()
  if(NOT program)
    message(FATAL_ERROR "No microslosh program for the build machine was found. Install one, set MICROSLOSH_PROGRAM, "
                        "or in a native build from source set MICROSLOSH_OFFLINE=ON.")
  endif()
  set(${result} "${program}" PARENT_SCOPE)
endfunction()

# Adds the rule that makes <folder>/<name>.hpp, and with FMI <name>.fmi.xml. Returns the name.
function(_microslosh_generate result spec folder)
  cmake_parse_arguments(PARSE_ARGV 3 arg "FMI" "" "")
  get_filename_component(spec "${spec}" ABSOLUTE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${spec}")  # its name decides the outputs
  set(name_line "^[ \t]*[\"']?name[\"']?[ \t]*=[ \t]*[\"']+([A-Za-z0-9_]+)[\"']")
  file(STRINGS "${spec}" lines)
  if(NOT lines MATCHES "name")  # UTF-16 with no byte-order mark
    file(STRINGS "${spec}" lines ENCODING UTF-16LE)
  endif()
  list(FILTER lines INCLUDE REGEX "${name_line}")
  if(NOT lines MATCHES "${name_line}")
    message(FATAL_ERROR "${spec} has no line name = \"...\" with a C++ identifier")
  endif()
  set(name ${CMAKE_MATCH_1})

  set(outputs "${folder}/${name}.hpp")
  set(flags "")
  if(arg_FMI)
    list(APPEND outputs "${folder}/${name}.fmi.xml")
    set(flags --fmi)
  endif()
  _microslosh_host_program(program)
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${program}" generate "${spec}" --out "${folder}" ${flags}
    DEPENDS "${spec}" "${program}"
    COMMENT "Generating the slosh table ${name}"
    VERBATIM)
  set(${result} ${name} PARENT_SCOPE)
endfunction()

macro(_microslosh_require_spec function_name)
  if(NOT arg_SPEC OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "Usage: ${function_name}(<target> SPEC <file>)")
  endif()
endmacro()

# Lets <target> include <name>.hpp. If there is no such target, makes an interface library to link.
function(microslosh_add_table target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SPEC" "")
  _microslosh_require_spec(microslosh_add_table)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_tables")
  _microslosh_generate(name "${arg_SPEC}" "${folder}")
  add_custom_target(${target}_${name}_table DEPENDS "${folder}/${name}.hpp")
  if(NOT TARGET ${target})
    add_library(${target} INTERFACE)
  endif()
  add_dependencies(${target} ${target}_${name}_table)
  # As properties, which do not commit the target to one signature of target_link_libraries.
  get_target_property(type ${target} TYPE)
  if(NOT type STREQUAL "INTERFACE_LIBRARY")
    set_property(TARGET ${target} APPEND PROPERTY INCLUDE_DIRECTORIES "${folder}")
    set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES microslosh::runtime)
  endif()
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${folder}>")
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES "$<BUILD_INTERFACE:microslosh::runtime>")
endfunction()

# Builds <name>.fmu in the current binary folder, from a spec in SI units. The target's MICROSLOSH_FMU is its path.
function(microslosh_add_fmu target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SPEC" "")
  _microslosh_require_spec(microslosh_add_fmu)
  if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
    message(FATAL_ERROR "microslosh_add_fmu builds binaries for Linux only")
  endif()
  set(work "${CMAKE_CURRENT_BINARY_DIR}/${target}_fmu")
  _microslosh_generate(name "${arg_SPEC}" "${work}/table/tank" FMI)
  set(fmu_sources "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../fmu")
  configure_file("${fmu_sources}/fmu_table.hpp.in" "${work}/table/fmu_table.hpp" @ONLY)

  add_library(${target}_binary MODULE "${fmu_sources}/fmu.cpp" "${work}/table/tank/${name}.hpp")
  target_include_directories(${target}_binary PRIVATE "${work}/table")
  target_compile_definitions(${target}_binary PRIVATE FMI2_OVERRIDE_FUNCTION_PREFIX)
  target_compile_options(${target}_binary PRIVATE -fno-exceptions -fno-rtti)
  target_link_options(${target}_binary PRIVATE LINKER:--as-needed)
  target_link_libraries(${target}_binary PRIVATE microslosh::runtime)
  set_target_properties(${target}_binary PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

  # In an installed package the offline library's headers lie beside these, in folders of their own.
  get_target_property(runtime microslosh::runtime INTERFACE_INCLUDE_DIRECTORIES)
  list(GET runtime 0 runtime)
  string(REGEX REPLACE "^\\$<BUILD_INTERFACE:(.*)>$" "\\1" runtime "${runtime}")
  file(GLOB headers "${runtime}/microslosh/*.h" "${runtime}/microslosh/*.hpp")
  file(GLOB own_files "${fmu_sources}/*.cpp" "${fmu_sources}/*.hpp")

  math(EXPR bits "8 * ${CMAKE_SIZEOF_VOID_P}")
  set(stage "${work}/stage")
  set(fmu "${CMAKE_CURRENT_BINARY_DIR}/${name}.fmu")
  add_custom_command(
    OUTPUT "${fmu}"
    COMMAND "${CMAKE_COMMAND}" -E rm -rf "${stage}"
    COMMAND "${CMAKE_COMMAND}" -E copy_directory "${runtime}/microslosh/detail" "${stage}/sources/microslosh/detail"
    COMMAND "${CMAKE_COMMAND}" -E copy ${headers} "${stage}/sources/microslosh"
    COMMAND "${CMAKE_COMMAND}" -E copy ${own_files} "${work}/table/fmu_table.hpp" "${stage}/sources"
    COMMAND "${CMAKE_COMMAND}" -E copy "${work}/table/tank/${name}.hpp" "${stage}/sources/tank/${name}.hpp"
    COMMAND "${CMAKE_COMMAND}" -E copy "${work}/table/tank/${name}.fmi.xml" "${stage}/modelDescription.xml"
    COMMAND "${CMAKE_COMMAND}" -E copy $<TARGET_FILE:${target}_binary> "${stage}/binaries/linux${bits}/${name}.so"
    COMMAND "${CMAKE_COMMAND}" -E chdir "${stage}" "${CMAKE_COMMAND}" -E tar cf "${work}/${name}.zip" --format=zip
            modelDescription.xml binaries sources
    COMMAND "${CMAKE_COMMAND}" -E rename "${work}/${name}.zip" "${fmu}"
    DEPENDS ${target}_binary ${own_files}
    COMMENT "Packing ${name}.fmu"
    VERBATIM)
  add_custom_target(${target} ALL DEPENDS "${fmu}")
  set_target_properties(${target} PROPERTIES MICROSLOSH_FMU "${fmu}")
endfunction()
