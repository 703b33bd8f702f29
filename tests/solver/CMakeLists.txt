add_subdirectory(checker)
if(MEETPASS_BUILD_SERVICE)
  add_subdirectory(messages)
endif()
