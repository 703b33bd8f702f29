# Puts meetpass-cbc-worker beside a program that links the solver, whenever that is built.
function(meetpass_add_worker program)
  add_custom_command(TARGET ${program} POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:meetpass::cbc-worker>
            $<TARGET_FILE_DIR:${program}>)
endfunction()
