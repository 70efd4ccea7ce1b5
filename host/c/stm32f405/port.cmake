set(TICKWORK_RAM_BYTES 131072 CACHE STRING "How much RAM to use. The C stack gets what is left")

set(script "${CMAKE_CURRENT_LIST_DIR}/memory.ld")
set_target_properties(firmware PROPERTIES SUFFIX .elf LINK_DEPENDS "${script}")
target_link_options(firmware PRIVATE
  -nostartfiles "-Wl,--defsym=ram_bytes=${TICKWORK_RAM_BYTES}" "-T${script}")
add_custom_command(TARGET firmware POST_BUILD
  COMMAND "${CMAKE_OBJCOPY}" -O binary firmware.elf firmware.bin)
