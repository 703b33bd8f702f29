# These are TypeScript, which is bundled since Node.js 18 cannot run it as it is.
set(page ${PROJECT_SOURCE_DIR}/client/dashboard/page)
set(tests access acting graph http layout page)

list(TRANSFORM tests APPEND .test.ts OUTPUT_VARIABLE entries)
add_custom_target(dashboard_tests ALL
  COMMAND ${page}/node_modules/.bin/esbuild ${entries} picture.ts smoothness.ts --bundle
          --platform=node --target=node18 --sourcemap=inline --log-level=warning
          --external:axe-core --external:playwright-core --out-extension:.js=.cjs
          --outdir=${CMAKE_CURRENT_BINARY_DIR}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
add_dependencies(dashboard_tests meetpass meetpass-server meetpass-cbc-worker
                 meetpass_test_packages)

set(node ${CMAKE_COMMAND} -E env NODE_PATH=${PROJECT_SOURCE_DIR}/tests/node_modules
         MEETPASS_BIN_DIR=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${NODE} --enable-source-maps)
foreach(test ${tests})
  add_test(NAME Dashboard.${test} COMMAND ${node} ${CMAKE_CURRENT_BINARY_DIR}/${test}.test.cjs
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(Dashboard.${test} PROPERTIES TIMEOUT 300)
endforeach()

# `deploy/build dashboard-picture` remakes docs/dashboard.png, and `dashboard-smoothness` measures.
foreach(tool picture smoothness)
  add_custom_target(dashboard-${tool} COMMAND ${node} ${CMAKE_CURRENT_BINARY_DIR}/${tool}.cjs
                    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} USES_TERMINAL)
  add_dependencies(dashboard-${tool} dashboard_tests)
endforeach()
