# Installing, and the Debian package. biplanc finds its files relative to itself,
# so the folders' names are fixed and the tree can be moved.

install(TARGETS biplanc DESTINATION bin)
install(TARGETS biplanc-simavr biplanc-view DESTINATION libexec/biplanc)
install(DIRECTORY ${BIPLANC_LIBEXEC_DIR} DESTINATION libexec
  PATTERN biplanc-simavr EXCLUDE
  PATTERN biplanc-view EXCLUDE
  PATTERN esm EXCLUDE
  PATTERN *.d.ts EXCLUDE
  PATTERN .package-lock.json EXCLUDE)
install(DIRECTORY ${BIPLANC_SHARE_DIR} DESTINATION share)
install(DIRECTORY docs/ DESTINATION share/doc/biplanc PATTERN *.1 EXCLUDE)
install(FILES docs/biplanc.1 DESTINATION share/man/man1)
install(FILES utils/completion.bash DESTINATION share/bash-completion/completions
  RENAME biplanc)

# The host's programs are linked with the start-up files of this release of GCC.
find_toolchain_file(host_libgcc libgcc.a ${BIPLANC_CLANG})
string(REGEX MATCH "([0-9]+)/libgcc.a$" matched ${host_libgcc})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "biplanc's maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "compiler of BIPLAN for microcontrollers")
set(CPACK_PACKAGE_DESCRIPTION
  "biplanc builds firmware for AVR and Cortex-M boards from programs in BIPLAN.
It also runs that firmware in an emulator, and flashes it.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE zstd)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6-dev, libgcc-${CMAKE_MATCH_1}-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "avrdude, qemu-system-arm, nodejs")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "clang-22, avr-libc, picolibc-arm-none-eabi, openocd, dfu-util")
string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", gdb, gdb-avr, gdb-multiarch")
include(CPack)
