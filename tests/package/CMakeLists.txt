# fetch_test and debian_test take minutes, and are run by hand before a release.
foreach(name deb install python readme)
  add_test(NAME Package.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test)
  set_tests_properties(Package.${name} PROPERTIES
    ENVIRONMENT MEETPASS_BUILD_DIR=${PROJECT_BINARY_DIR} LABELS package TIMEOUT 300)
endforeach()
# The demo configures the build anew, under the feet of any other test.
set_tests_properties(Package.readme PROPERTIES RUN_SERIAL ON)
# Both write the build's install manifest.
set_tests_properties(Package.deb Package.install PROPERTIES RESOURCE_LOCK manifest)
