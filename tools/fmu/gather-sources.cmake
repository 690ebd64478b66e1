# Copies an FMU's sources to OUT, with every include relative to its own file, so that they need no include path.
#   cmake -DRUNTIME=<include folder> -DTABLE=<folder> -DNAME=<table> -DOUT=<folder> -P gather-sources.cmake
cmake_minimum_required(VERSION 3.21)

function(copy_source from to up)
  file(READ "${from}" text)
  string(REGEX REPLACE "#include <(microslosh/[a-z_.]+)>" "#include \"${up}\\1\"" text "${text}")
  file(WRITE "${to}" "${text}")
endfunction()

file(REMOVE_RECURSE "${OUT}")
# In an installed package the offline library's headers lie beside these, in folders of their own.
file(GLOB headers "${RUNTIME}/microslosh/*.h" "${RUNTIME}/microslosh/*.hpp")
file(COPY ${headers} "${RUNTIME}/microslosh/detail" DESTINATION "${OUT}/microslosh" PATTERN state_space.hpp EXCLUDE)
file(COPY "${TABLE}/fmu_table.hpp" "${TABLE}/buildDescription.xml" DESTINATION "${OUT}")
copy_source("${TABLE}/tank/${NAME}.hpp" "${OUT}/tank/${NAME}.hpp" "../")
file(GLOB own RELATIVE "${CMAKE_CURRENT_LIST_DIR}" "${CMAKE_CURRENT_LIST_DIR}/*.cpp" "${CMAKE_CURRENT_LIST_DIR}/*.hpp")
foreach(file IN LISTS own)
  copy_source("${CMAKE_CURRENT_LIST_DIR}/${file}" "${OUT}/${file}" "")
endforeach()
