# A project in the manner of cFE: an old policy version, C, and strict flags for every language.
cmake_minimum_required(VERSION 3.5)
project(c_consumer ${LANGUAGES})
add_compile_options(-std=c99 -pedantic -Wall -Wstrict-prototypes -Wwrite-strings -Wpointer-arith -Werror)

find_package(microslosh REQUIRED)
add_executable(flight flight.c)
target_link_libraries(flight microslosh::runtime_c microslosh::stock_tables)

microslosh_add_table(drawn SPEC drawn.toml)
target_link_libraries(flight drawn)
