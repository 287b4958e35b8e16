add_executable(biplanc-llc Main.cpp)
target_link_libraries(biplanc-llc PRIVATE biplancBackend LLVM)
set_target_properties(biplanc-llc PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${BIPLANC_BIN_DIR})
