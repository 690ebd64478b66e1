add_library(microslosh_stock_tables INTERFACE)
add_library(microslosh::stock_tables ALIAS microslosh_stock_tables)
set_target_properties(microslosh_stock_tables PROPERTIES EXPORT_NAME stock_tables)
target_include_directories(
  microslosh_stock_tables INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                    $<INSTALL_INTERFACE:${CMAKE_INSTALL_DATADIR}/microslosh/tables>)
target_link_libraries(microslosh_stock_tables INTERFACE microslosh_runtime)
