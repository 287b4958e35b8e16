add_custom_command(OUTPUT Options.inc
  COMMAND ${BIPLANC_LLVM_ROOT}/bin/llvm-tblgen -gen-opt-parser-defs
    -I${LLVM_INCLUDE_DIRS} ${CMAKE_CURRENT_SOURCE_DIR}/Options.td -o Options.inc
  DEPENDS Options.td VERBATIM)

add_executable(biplanc
  Boards.cpp
  Build.cpp
  Check.cpp
  CommandLine.cpp
  Compilation.cpp
  Files.cpp
  Flash.cpp
  JUnit.cpp
  Main.cpp
  Monitor.cpp
  Prove.cpp
  ReadRequest.cpp
  Run.cpp
  Signals.cpp
  Size.cpp
  Test.cpp
  View.cpp
  Wiring.cpp
  Options.inc)
target_include_directories(biplanc SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(biplanc PRIVATE BIPLANC_VERSION="${PROJECT_VERSION}")
# Loading LLVM's shared library would take a third of a small program's build.
llvm_map_components_to_libnames(llvm_archives
  ${LLVM_TARGETS_TO_BUILD} dtlto lto objcopy option passes symbolize)
target_link_libraries(biplanc PRIVATE biplancProve biplancEmulate biplancFlash
  biplancView
  ${LLVM_LIBRARY_DIR}/liblldELF.a ${LLVM_LIBRARY_DIR}/liblldCommon.a
  ${llvm_archives})
target_link_options(biplanc PRIVATE -no-pie
  LINKER:--gc-sections,--as-needed)
set_target_properties(biplanc PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${BIPLANC_BIN_DIR})
