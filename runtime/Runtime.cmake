# How a chip's runtime is built, and how its C libraries are found.

find_program(BIPLANC_AVR_GCC avr-gcc REQUIRED)
find_program(BIPLANC_ARM_GCC arm-none-eabi-gcc REQUIRED)
set(BIPLANC_PICOLIBC /usr/lib/picolibc/arm-none-eabi CACHE PATH
  "Where picolibc for arm-none-eabi is installed")

# LLVM's passes are left for biplanc to run, once the program is linked in.
set(runtime_flags -std=gnu17 -Os -Xclang -disable-llvm-passes
  -fomit-frame-pointer -Wall -Wextra -Werror -I${CMAKE_CURRENT_SOURCE_DIR})

# Every other name is made private, so that none can clash with users' C.
set(public_names bp_*,hal_*,host_*,__vector_*,main)

add_custom_target(runtime ALL)

function(ask_compiler result)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE answer
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(${result} ${answer} PARENT_SCOPE)
endfunction()

# The path of the library or start-up file `name` for the compiler in ARGN.
function(find_toolchain_file result name)
  ask_compiler(path ${ARGN} -print-file-name=${name})
  if(NOT IS_ABSOLUTE ${path})
    message(FATAL_ERROR "${ARGV2} cannot find ${name}")
  endif()
  file(REAL_PATH ${path} path)
  set(${result} ${path} PARENT_SCOPE)
endfunction()

function(write_arguments path)
  list(JOIN ARGN "\n" lines)
  file(GENERATE OUTPUT ${path} CONTENT "${lines}\n")
endfunction()

# Notes a compile command for clang-tidy, which CMake's own list leaves out.
function(note_compile_command source)
  list(JOIN ARGN "\", \"" arguments)
  set_property(GLOBAL APPEND PROPERTY runtime_compile_commands
    "{\"directory\": \"${CMAKE_CURRENT_BINARY_DIR}\", \"file\": \"${source}\",
  \"arguments\": [\"${arguments}\"]}")
endfunction()

function(biplanc_write_runtime_compile_commands)
  get_property(commands GLOBAL PROPERTY runtime_compile_commands)
  list(JOIN commands ",\n" commands)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/compile_commands.json
    "[\n${commands}\n]\n")
endfunction()

function(add_runtime_bitcode output bits sources)
  set(modules)
  foreach(source IN LISTS sources)
    file(RELATIVE_PATH name ${CMAKE_CURRENT_SOURCE_DIR} ${source})
    string(REPLACE / - name ${chip}/${bits}/${name})
    set(module ${CMAKE_CURRENT_BINARY_DIR}/${name}.bc)
    set(compile ${BIPLANC_CLANG} ${ARGN} ${runtime_flags} -DBP_INT_BITS=${bits}
      -c ${source})
    add_custom_command(OUTPUT ${module}
      COMMAND ${compile} -emit-llvm -MD -MF ${module}.d -o ${module}
      DEPENDS ${source} DEPFILE ${module}.d VERBATIM)
    list(APPEND modules ${module})
    if(bits EQUAL 32)
      note_compile_command(${source} ${compile})
    endif()
  endforeach()
  add_custom_command(OUTPUT ${output}
    COMMAND ${BIPLANC_LLVM_ROOT}/bin/llvm-link ${modules} -o ${output}
    COMMAND ${BIPLANC_LLVM_ROOT}/bin/opt -passes=internalize
      -internalize-public-api-list=${public_names} ${output} -o ${output}
    DEPENDS ${modules} VERBATIM)
endfunction()

# add_runtime(chip FOLDERS folder... CFLAGS flag... LINK argument...
#             [SCRIPT file] [LIBRARIES archive...])
function(add_runtime chip)
  cmake_parse_arguments(ARG "" SCRIPT "FOLDERS;CFLAGS;LINK;LIBRARIES" ${ARGN})
  set(folder ${BIPLANC_SHARE_DIR}/runtime/${chip})

  list(TRANSFORM ARG_FOLDERS APPEND /*.c)
  file(GLOB sources CONFIGURE_DEPENDS core/*.c ${ARG_FOLDERS})
  set(outputs)
  foreach(bits 16 32 64)
    set(output ${folder}/runtime-${bits}.bc)
    add_runtime_bitcode(${output} ${bits} "${sources}" ${ARG_CFLAGS})
    list(APPEND outputs ${output})
  endforeach()
  add_custom_target(runtime-${chip} DEPENDS ${outputs})
  add_dependencies(runtime runtime-${chip})

  if(ARG_SCRIPT)
    configure_file(${ARG_SCRIPT} ${folder}/link.ld COPYONLY)
  endif()
  foreach(library IN LISTS ARG_LIBRARIES)
    cmake_path(GET library FILENAME name)
    configure_file(${library} ${folder}/${name} COPYONLY)
    list(APPEND ARG_LINK @DIR@/${name})
  endforeach()
  write_arguments(${folder}/link.args ${ARG_LINK})
  write_arguments(${folder}/cflags.args ${ARG_CFLAGS})
endfunction()

function(biplanc_add_host_runtime chip)
  ask_compiler(triple ${BIPLANC_CLANG} -print-target-triple)
  execute_process(COMMAND ${BIPLANC_CLANG} "-###" -pie /dev/null
    ERROR_VARIABLE link_command COMMAND_ERROR_IS_FATAL ANY)
  if(NOT link_command MATCHES "\"-dynamic-linker\" \"([^\"]+)\"")
    message(FATAL_ERROR "${BIPLANC_CLANG} names no dynamic linker")
  endif()
  set(loader ${CMAKE_MATCH_1})
  foreach(name Scrt1.o crti.o crtbeginS.o crtendS.o crtn.o libc.so libm.so
      libgcc.a)
    find_toolchain_file(${name} ${name} ${BIPLANC_CLANG})
  endforeach()
  add_runtime(${chip} ${ARGN}
    CFLAGS --target=${triple} -fPIC
    LINK -pie --eh-frame-hdr --dynamic-linker=${loader}
      ${Scrt1.o} ${crti.o} ${crtbeginS.o} @OBJECTS@
      --as-needed ${libm.so} ${libc.so} ${libgcc.a} ${crtendS.o} ${crtn.o})
endfunction()

function(biplanc_add_avr_runtime chip)
  # avr-libc's libm goes first: its floating point replaces libgcc's.
  set(libraries)
  foreach(name libm.a libgcc.a libc.a lib${chip}.a)
    find_toolchain_file(library ${name} ${BIPLANC_AVR_GCC} -mmcu=${chip})
    list(APPEND libraries ${library})
  endforeach()
  set(divide ${BIPLANC_SHARE_DIR}/runtime/${chip}/divide.o)
  add_custom_command(OUTPUT ${divide}
    COMMAND ${BIPLANC_CLANG} --target=avr -mmcu=${chip} -c
      ${CMAKE_CURRENT_SOURCE_DIR}/avr/divide.S -o ${divide}
    DEPENDS avr/divide.S VERBATIM)
  add_custom_target(divide-${chip} ALL DEPENDS ${divide})
  configure_file(avr/avr-gcc.h ${BIPLANC_SHARE_DIR}/runtime/${chip}/avr-gcc.h
    COPYONLY)
  find_path(BIPLANC_AVR_INCLUDE avr/io.h REQUIRED
    PATHS /usr/lib/avr/include /usr/avr/include)
  add_runtime(${chip} ${ARGN}
    CFLAGS --target=avr -mmcu=${chip} -nostdlibinc
      -isystem${BIPLANC_AVR_INCLUDE}
    SCRIPT avr/link.ld LINK --nmagic @OBJECTS@ @DIR@/divide.o
    LIBRARIES ${libraries})
endfunction()

# biplanc_add_cortex_m_runtime(chip FOLDERS folder... TRIPLE triple CPU cpu)
function(biplanc_add_cortex_m_runtime chip)
  cmake_parse_arguments(ARG "" "TRIPLE;CPU" FOLDERS ${ARGN})
  set(gcc ${BIPLANC_ARM_GCC} -mcpu=${ARG_CPU} -mthumb -mfloat-abi=soft)
  find_toolchain_file(libgcc libgcc.a ${gcc})
  ask_compiler(variant ${gcc} -print-multi-directory)
  set(picolibc ${BIPLANC_PICOLIBC}/lib/${variant})
  string(TOUPPER BP_${chip} macro)
  add_runtime(${chip} FOLDERS ${ARG_FOLDERS}
    CFLAGS --target=${ARG_TRIPLE} -mcpu=${ARG_CPU} -mfloat-abi=soft -D${macro}
      -nostdlibinc -isystem${BIPLANC_PICOLIBC}/include
    SCRIPT cortex-m/link.ld LINK --nmagic @OBJECTS@
    LIBRARIES ${libgcc} ${picolibc}/libc.a ${picolibc}/libm.a)
endfunction()
