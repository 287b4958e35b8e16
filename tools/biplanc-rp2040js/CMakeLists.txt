configure_file(biplanc-rp2040js.cjs ${BIPLANC_LIBEXEC_DIR}/biplanc-rp2040js.cjs
  COPYONLY)
configure_file(bench.cjs ${BIPLANC_LIBEXEC_DIR}/bench.cjs COPYONLY)
configure_file(buses.cjs ${BIPLANC_LIBEXEC_DIR}/buses.cjs COPYONLY)
configure_file(controller.cjs ${BIPLANC_LIBEXEC_DIR}/controller.cjs COPYONLY)
configure_file(uarts.cjs ${BIPLANC_LIBEXEC_DIR}/uarts.cjs COPYONLY)
configure_file(flash-chip.cjs ${BIPLANC_LIBEXEC_DIR}/flash-chip.cjs COPYONLY)

# Without the package, only `run --board pico` is missed, and that says how to
# get it. So a failure here does not fail the build.
find_program(BIPLANC_NPM npm)
set(stamp ${CMAKE_CURRENT_BINARY_DIR}/rp2040js-${BIPLANC_RP2040JS_VERSION}.stamp)
add_custom_command(OUTPUT ${stamp}
  COMMAND ${BIPLANC_NPM} install --no-save --no-package-lock --ignore-scripts
    --no-audit --no-fund --prefix ${BIPLANC_LIBEXEC_DIR}
    rp2040js@${BIPLANC_RP2040JS_VERSION} || ${CMAKE_COMMAND} -E true
  COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
  COMMENT "Fetching rp2040js")
add_custom_target(rp2040js ALL DEPENDS ${stamp})
