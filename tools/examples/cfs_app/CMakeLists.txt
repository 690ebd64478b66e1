# A cFS app that keeps a slosh model up to date from a table that can be uploaded.
# Copy this folder to apps/slosh_app, add slosh_app to the target's APPLIST, and to cfe_es_startup.scr the line
#   CFE_APP, slosh_app, slosh_app_main, SLOSH_APP, 80, 32768, 0x0, 0;
project(SLOSH_APP C)

if(NOT TARGET microslosh::runtime_c)
  find_package(microslosh REQUIRED)
endif()

add_cfe_app(slosh_app slosh_app.c)
target_link_libraries(slosh_app microslosh::runtime_c)  # with no PRIVATE, as cFE has used the plain signature
microslosh_add_table(slosh_app SPEC tank.toml)          # after add_cfe_app, so that the table file waits for the header
add_cfe_tables(slosh_app slosh_tbl.c)
