find_package(PkgConfig REQUIRED)
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)

add_executable(biplanc-view Guard.cpp Main.cpp)
# The library's header catches exceptions.
target_compile_options(biplanc-view PRIVATE -Wall -Wextra -Werror)
target_link_libraries(biplanc-view PRIVATE PkgConfig::HTTPLIB)
set_target_properties(biplanc-view PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${BIPLANC_LIBEXEC_DIR})

# Without npm's packages only --view is missed, and that says why. So a failure
# to fetch them does not fail the build, and the next build tries again.
file(GLOB_RECURSE page_files CONFIGURE_DEPENDS page/*)
add_custom_command(OUTPUT ${BIPLANC_SHARE_DIR}/page/page.js
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/bundle-page ${CMAKE_CURRENT_BINARY_DIR}
    ${BIPLANC_SHARE_DIR}/page
  DEPENDS bundle-page ${page_files}
  COMMENT "Bundling the page" VERBATIM)
add_custom_target(page ALL DEPENDS ${BIPLANC_SHARE_DIR}/page/page.js)
