# Bundles the page. Sets `bundle`, a folder, and `bundle_files` in the parent's scope.
#
# node_modules/ and generated/ stand beside the sources, where editors and linters look for them.
find_program(NPM npm REQUIRED)
set(page ${CMAKE_CURRENT_SOURCE_DIR})
set(modules ${page}/node_modules)

add_custom_command(
  OUTPUT ${modules}/.installed-lock
  COMMAND ${PROJECT_SOURCE_DIR}/deploy/install-npm ${page}
  COMMAND ${CMAKE_COMMAND} -E touch ${modules}/.installed-lock
  DEPENDS package-lock.json)

set(types ${page}/generated/client/dashboard/update_pb.ts)
add_custom_command(
  OUTPUT ${types}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${page}/generated
  COMMAND ${protoc} --plugin=${modules}/.bin/protoc-gen-es --es_out=${page}/generated
          --es_opt=target=ts ${update_proto} ${api_protos}
  DEPENDS ${modules}/.installed-lock ${update_proto} ${api_protos})

set(bundle ${CMAKE_CURRENT_BINARY_DIR}/bundle)
set(bundle_files index.html icon.svg main.js main.css licenses.txt)
list(TRANSFORM bundle_files PREPEND ${bundle}/)
file(GLOB sources CONFIGURE_DEPENDS
  *.ts *.tsx actions/* graph/* model/* panels/* server/* style/*)
add_custom_command(
  OUTPUT ${bundle_files}
  COMMAND ${modules}/.bin/esbuild main.tsx --bundle --minify --target=es2022 --format=esm
          --loader:.woff2=dataurl --log-level=warning --outdir=${bundle}
  COMMAND ${CMAKE_COMMAND} -E copy index.html icon.svg ${bundle}
  COMMAND ${page}/list-licenses > ${bundle}/licenses.txt
  WORKING_DIRECTORY ${page}
  DEPENDS ${types} ${sources} index.html icon.svg list-licenses tsconfig.json)
add_custom_target(meetpass_page DEPENDS ${bundle_files})

set(bundle ${bundle} PARENT_SCOPE)
set(bundle_files ${bundle_files} PARENT_SCOPE)
