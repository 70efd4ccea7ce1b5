find_package(Threads REQUIRED)
target_link_libraries(firmware PRIVATE Threads::Threads)
target_compile_definitions(firmware PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64)

# A gateway has memory to spare.
target_compile_definitions(tickwork PUBLIC TICKWORK_USE_WHOLE_PAGES PRIVATE
  TICKWORK_MOST_REQUESTS=64 TICKWORK_MOST_EDGES=1024 TICKWORK_MOST_SAFE_VALUES=256
  TICKWORK_MESSAGE_BYTES=4096)
