# meetpass_part(NAME [FOLDER folder] [SHALLOW] [EXCEPT file...] [USES target...] [PRIVATE target...])
#
# Makes the library meetpass_NAME of the sources in and below a folder: the one that FOLDER names,
# or else the current one. With SHALLOW it leaves out the subfolders.
#
# The project's root is on no include path. Each part brings a link to its own folder instead, so
# to include a header of a part that is not listed is a compile error. What a part USES is open to
# its users too, and what is PRIVATE is not.
function(meetpass_part name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "SHALLOW" "FOLDER" "EXCEPT;USES;PRIVATE")
  get_filename_component(folder "./${arg_FOLDER}" ABSOLUTE)
  if(arg_SHALLOW)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
    file(GLOB visible CONFIGURE_DEPENDS ${folder}/*.h)
  else()
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
    set(visible ${folder})
  endif()
  list(TRANSFORM arg_EXCEPT PREPEND ${folder}/)
  list(REMOVE_ITEM sources ${arg_EXCEPT})

  set(includes ${PROJECT_BINARY_DIR}/include/${name})
  foreach(path ${visible})
    file(RELATIVE_PATH link ${PROJECT_SOURCE_DIR} ${path})
    get_filename_component(parent ${includes}/${link} DIRECTORY)
    file(MAKE_DIRECTORY ${parent})
    file(CREATE_LINK ${path} ${includes}/${link} SYMBOLIC)
  endforeach()

  add_library(meetpass_${name} STATIC ${sources})
  target_include_directories(meetpass_${name} PUBLIC $<BUILD_INTERFACE:${includes}>)
  target_link_libraries(meetpass_${name} PUBLIC ${arg_USES} PRIVATE ${arg_PRIVATE})
endfunction()
