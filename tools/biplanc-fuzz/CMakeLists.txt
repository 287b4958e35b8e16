# Only utils/sanitize links these. Other builds compile them, so that they keep up.
add_library(biplancFuzzing OBJECT Compile.cpp)
target_link_libraries(biplancFuzzing PUBLIC biplancCodeGen LLVM)

foreach(name Source Board Bench)
  string(TOLOWER biplanc-fuzz-${name} target)
  if(BIPLANC_SANITIZE)
    add_executable(${target} Fuzz${name}.cpp)
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
    set_target_properties(${target} PROPERTIES
      RUNTIME_OUTPUT_DIRECTORY ${BIPLANC_BIN_DIR})
  else()
    add_library(${target} OBJECT Fuzz${name}.cpp)
  endif()
endforeach()
target_link_libraries(biplanc-fuzz-source PRIVATE biplancFuzzing)
target_link_libraries(biplanc-fuzz-board PRIVATE biplancFuzzing)
target_link_libraries(biplanc-fuzz-bench PRIVATE biplancBench LLVM)
