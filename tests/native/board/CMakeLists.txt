# A project of a user's own, to which the firmware is a library.
cmake_minimum_required(VERSION 3.16)
project(board C)
add_subdirectory(firmware)
add_executable(board board.c)
target_compile_options(board PRIVATE -Wall -Wextra -Wno-unused-parameter)
target_link_libraries(board PRIVATE tickwork)
