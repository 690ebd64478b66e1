# microslosh_add_table and microslosh_add_fmu, for the source tree and the installed package. See docs/integration.md.
include_guard(GLOBAL)
cmake_policy(VERSION 3.21)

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

# The name of a spec's table, which decides the outputs and so must be known while CMake configures.
function(_microslosh_spec_name result spec program)
  if(TARGET "${program}")
    get_target_property(program "${program}" IMPORTED_LOCATION)
  endif()
  if(program)
    execute_process(COMMAND "${program}" generate "${spec}" --print-name RESULT_VARIABLE failed OUTPUT_VARIABLE name
                    ERROR_VARIABLE cause OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(failed)
      message(FATAL_ERROR "${program} cannot read the name in ${spec} (${failed}): ${cause}")
    endif()
  else()
    # The program is a target of this build, and is not there yet. As bytes, the text has no encoding and is no list.
    file(READ "${spec}" bytes HEX)
    string(REGEX MATCHALL ".." bytes "${bytes}")
    list(FILTER bytes INCLUDE REGEX "^(0[9ad]|[2-7].)$")
    list(TRANSFORM bytes PREPEND "0x")
    set(text "\n")
    foreach(byte IN LISTS bytes)
      math(EXPR code "${byte}")
      string(ASCII ${code} character)
      string(APPEND text "${character}")
    endforeach()
    if(NOT text MATCHES "[\r\n][ \t]*[\"']?name[\"']?[ \t]*=[ \t]*[\"']+([A-Za-z0-9_]+)[\"']")
      message(FATAL_ERROR "${spec} has no line name = \"...\" with a C++ identifier")
    endif()
    set(name "${CMAKE_MATCH_1}")
  endif()
  set(${result} "${name}" PARENT_SCOPE)
endfunction()

# Adds the rule that makes <folder>/<name>.hpp, and with FMI <name>.fmi.xml. Returns the name.
function(_microslosh_generate result spec folder)
  cmake_parse_arguments(PARSE_ARGV 3 arg "FMI" "" "")
  get_filename_component(spec "${spec}" ABSOLUTE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${spec}")
  _microslosh_host_program(program)
  _microslosh_spec_name(name "${spec}" "${program}")

  set(outputs "${folder}/${name}.hpp")
  set(flags "")
  if(arg_FMI)
    list(APPEND outputs "${folder}/${name}.fmi.xml")
    set(flags --fmi)
  endif()
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${program}" generate "${spec}" --out "${folder}" --depfile "${folder}/${name}.d" ${flags}
    DEPENDS "${spec}" "${program}"
    DEPFILE "${folder}/${name}.d"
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
  if(TARGET ${target}.table)  # through which cFE compiles an app's table files
    add_dependencies(${target}.table ${target}_${name}_table)
  endif()
  # As properties, which do not commit the target to one signature of target_link_libraries.
  get_target_property(type ${target} TYPE)
  if(NOT type STREQUAL "INTERFACE_LIBRARY")
    set_property(TARGET ${target} APPEND PROPERTY INCLUDE_DIRECTORIES "${folder}")
    set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES microslosh::runtime)
  endif()
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${folder}>")
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES "$<BUILD_INTERFACE:microslosh::runtime>")
endfunction()

# The folder of an FMU's binary. FMI 2.0 names the x86 platforms alone, so the others have the names of FMI 3.0.
function(_microslosh_fmu_platform result)
  string(TOLOWER "${CMAKE_SYSTEM_NAME}" system)
  string(TOLOWER "${CMAKE_SYSTEM_PROCESSOR}" processor)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)  # a cross build need not state its processor
    execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -dumpmachine OUTPUT_VARIABLE processor ERROR_QUIET)
    string(REGEX REPLACE "-.*" "" processor "${CMAKE_CXX_COMPILER_TARGET}${processor}")
  endif()
  math(EXPR bits "8 * ${CMAKE_SIZEOF_VOID_P}")
  if(processor MATCHES "^(x86|x64|amd64|i[3-6]86)" AND system MATCHES "^(linux|darwin|win)")
    set(platform "${CMAKE_MATCH_1}${bits}")
  elseif(processor MATCHES "^(arm|aarch)")
    set(platform "aarch${bits}-${system}")
  elseif(processor MATCHES "^(powerpc|ppc)")
    set(platform "ppc${bits}-${system}")
  else()
    set(platform "${processor}-${system}")
  endif()
  set(${result} "${platform}" PARENT_SCOPE)
endfunction()

# Adds the rule for the binary of another platform, by a cross compiler of the GCC family.
function(_microslosh_cross_binary result platform sources name)
  set(prefix_win64 x86_64-w64-mingw32)
  set(prefix_win32 i686-w64-mingw32)
  set(prefix_linux64 x86_64-linux-gnu)
  set(prefix_aarch64-linux aarch64-linux-gnu)
  set(prefix_ppc32-linux powerpc-linux-gnu)
  find_program(MICROSLOSH_FMU_COMPILER_${platform} "${prefix_${platform}}-g++" NO_CMAKE_FIND_ROOT_PATH)
  if(NOT MICROSLOSH_FMU_COMPILER_${platform})
    message(FATAL_ERROR "No compiler for the FMU platform ${platform}. Set MICROSLOSH_FMU_COMPILER_${platform}; for "
                        "win64, Debian's is in g++-mingw-w64-x86-64.")
  endif()
  if(platform MATCHES "win(32|64|dows)$")
    set(binary "${sources}/../${platform}/${name}.dll")
    set(flags -static)
  else()
    set(binary "${sources}/../${platform}/${name}.so")
    set(flags -fPIC -fvisibility=hidden -Wl,--as-needed)
  endif()
  cmake_path(NORMAL_PATH binary)
  add_custom_command(
    OUTPUT "${binary}"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${sources}/../${platform}"
    COMMAND "${MICROSLOSH_FMU_COMPILER_${platform}}" -std=c++11 -O2 -s -shared -fno-exceptions -fno-rtti ${flags}
            -DFMI2_OVERRIDE_FUNCTION_PREFIX "${sources}/fmu.cpp" -o "${binary}"
    DEPENDS "${sources}/fmu.cpp"
    COMMENT "Compiling ${name} for ${platform}"
    VERBATIM)
  set(${result} "${binary}" PARENT_SCOPE)
endfunction()

# Builds <name>.fmu in the current binary folder, from a spec in SI units. The target's MICROSLOSH_FMU is its path.
# It holds a binary from the project's own compiler, and one for each of PLATFORMS.
function(microslosh_add_fmu target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SPEC" "PLATFORMS")
  _microslosh_require_spec(microslosh_add_fmu)
  set(work "${CMAKE_CURRENT_BINARY_DIR}/${target}_fmu")
  _microslosh_generate(name "${arg_SPEC}" "${work}/table/tank" FMI)
  set(fmu_sources "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../fmu")
  configure_file("${fmu_sources}/fmu_table.hpp.in" "${work}/table/fmu_table.hpp" @ONLY)
  configure_file("${fmu_sources}/buildDescription.xml.in" "${work}/table/buildDescription.xml" @ONLY)

  add_library(${target}_binary MODULE "${fmu_sources}/fmu.cpp" "${work}/table/tank/${name}.hpp")
  target_include_directories(${target}_binary PRIVATE "${work}/table")
  target_compile_definitions(${target}_binary PRIVATE FMI2_OVERRIDE_FUNCTION_PREFIX)
  if(NOT MSVC)
    target_compile_options(${target}_binary PRIVATE -fno-exceptions -fno-rtti $<$<CONFIG:>:-O2>)
    target_link_options(${target}_binary PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--as-needed> $<$<PLATFORM_ID:Windows>:-static>)
  endif()
  target_link_libraries(${target}_binary PRIVATE microslosh::runtime)
  set_target_properties(${target}_binary PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

  get_target_property(runtime microslosh::runtime INTERFACE_INCLUDE_DIRECTORIES)
  list(GET runtime 0 runtime)
  string(REGEX REPLACE "^\\$<BUILD_INTERFACE:(.*)>$" "\\1" runtime "${runtime}")
  file(GLOB own_files "${fmu_sources}/*.cpp" "${fmu_sources}/*.hpp")
  add_custom_command(
    OUTPUT "${work}/sources/fmu.cpp"
    COMMAND "${CMAKE_COMMAND}" "-DRUNTIME=${runtime}" "-DTABLE=${work}/table" "-DNAME=${name}" "-DOUT=${work}/sources" -P
            "${fmu_sources}/gather-sources.cmake"
    DEPENDS ${target}_binary ${own_files}
    COMMENT "Gathering the sources of ${name}.fmu"
    VERBATIM)

  set(stage "${work}/stage")
  _microslosh_fmu_platform(own_platform)
  set(copies COMMAND "${CMAKE_COMMAND}" -E copy $<TARGET_FILE:${target}_binary>
             "${stage}/binaries/${own_platform}/${name}${CMAKE_SHARED_LIBRARY_SUFFIX}")
  set(binaries "")
  list(REMOVE_ITEM arg_PLATFORMS "${own_platform}")
  foreach(platform IN LISTS arg_PLATFORMS)
    _microslosh_cross_binary(binary "${platform}" "${work}/sources" "${name}")
    cmake_path(GET binary FILENAME file)
    list(APPEND binaries "${binary}")
    list(APPEND copies COMMAND "${CMAKE_COMMAND}" -E copy "${binary}" "${stage}/binaries/${platform}/${file}")
  endforeach()

  set(fmu "${CMAKE_CURRENT_BINARY_DIR}/${name}.fmu")
  add_custom_command(
    OUTPUT "${fmu}"
    COMMAND "${CMAKE_COMMAND}" -E rm -rf "${stage}"
    COMMAND "${CMAKE_COMMAND}" -E copy_directory "${work}/sources" "${stage}/sources"
    COMMAND "${CMAKE_COMMAND}" -E copy "${work}/table/tank/${name}.fmi.xml" "${stage}/modelDescription.xml"
    ${copies}
    COMMAND "${CMAKE_COMMAND}" -E chdir "${stage}" "${CMAKE_COMMAND}" -E tar cf "${work}/${name}.zip" --format=zip
            modelDescription.xml binaries sources
    COMMAND "${CMAKE_COMMAND}" -E rename "${work}/${name}.zip" "${fmu}"
    DEPENDS ${target}_binary "${work}/sources/fmu.cpp" ${binaries}
    COMMENT "Packing ${name}.fmu"
    VERBATIM)
  add_custom_target(${target} ALL DEPENDS "${fmu}")
  set_target_properties(${target} PROPERTIES MICROSLOSH_FMU "${fmu}")
endfunction()
