# Builds the example app as cFE's build would, against a stand-in for the few services that it calls.
function(add_cfe_app name)
  add_library(${name} STATIC ${ARGN})
  target_include_directories(${name} PUBLIC ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  target_link_libraries(${name} m)
  add_library(${name}.table INTERFACE)
  target_include_directories(${name}.table INTERFACE $<TARGET_PROPERTY:${name},INCLUDE_DIRECTORIES>)
endfunction()

function(add_cfe_tables name)
  add_library(${name}_table_file OBJECT ${ARGN})
  target_link_libraries(${name}_table_file PRIVATE ${name}.table)
endfunction()

add_subdirectory(${PROJECT_SOURCE_DIR}/tools/examples/cfs_app app)
add_executable(cfs_app table_services.c)
target_link_libraries(cfs_app PRIVATE slosh_app slosh_app_table_file microslosh::stock_tables)
add_test(NAME cfs_app COMMAND cfs_app)
