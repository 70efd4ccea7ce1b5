# Tickwork firmware as C. Added to another project, this gives the library `tickwork`. On its own,
# it also builds the program `firmware`:
#
#   For Linux:       cmake -B build && cmake --build build
#   For STM32F405:   cmake -B build --toolchain stm32f405/toolchain.cmake && cmake --build build

cmake_minimum_required(VERSION 3.16)

file(GLOB TICKWORK_SOURCES "${CMAKE_CURRENT_LIST_DIR}/core/*.c")
list(APPEND TICKWORK_SOURCES generated/module.c generated/built.c)

if(ESP_PLATFORM)
  idf_component_register(SRCS ${TICKWORK_SOURCES} INCLUDE_DIRS include generated PRIV_INCLUDE_DIRS core)
  return()
endif()

project(tickwork_firmware C)

set(TICKWORK_OPTIMIZATION -O2 CACHE STRING "How the firmware is optimised: -O2, or -Os for less flash")

add_library(tickwork STATIC ${TICKWORK_SOURCES})
target_include_directories(tickwork PUBLIC include generated PRIVATE core)
target_compile_features(tickwork PRIVATE c_std_11)
target_compile_options(tickwork PRIVATE -Wall -Wextra -Os -ffunction-sections)
target_link_libraries(tickwork PUBLIC m)
# With one data section, one register reaches the module's globals and its memory.
set_source_files_properties(generated/module.c PROPERTIES
  COMPILE_OPTIONS "${TICKWORK_OPTIMIZATION};-fno-data-sections")

if(NOT CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  return()
endif()

if(NOT TICKWORK_PORT AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(TICKWORK_PORT linux)
endif()
if(NOT TICKWORK_PORT)
  message(STATUS "Tickwork has no port for this system, so only its library is built")
  return()
endif()

file(GLOB TICKWORK_PORT_SOURCES "${TICKWORK_PORT}/*.c")
add_executable(firmware ${TICKWORK_PORT_SOURCES})
target_compile_options(firmware PRIVATE -Wall -Wextra -Os -ffunction-sections -fdata-sections)
target_link_libraries(firmware PRIVATE tickwork)
target_link_options(firmware PRIVATE -Wl,--gc-sections)
include(${TICKWORK_PORT}/port.cmake)
