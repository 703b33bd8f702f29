# What `cmake --install` and `cpack -G DEB` deliver. No path is built in, so it runs from anywhere.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/meetpass)
install(TARGETS meetpass_solver meetpass_advice meetpass_day meetpass_engine meetpass_checker
                meetpass_rail meetpass-cbc-worker
        EXPORT meetpass-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/meetpass)
install(EXPORT meetpass-targets NAMESPACE meetpass:: DESTINATION ${config_folder})
write_basic_package_version_file(meetpass-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES meetpass-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/meetpass-config-version.cmake
              ${PROJECT_SOURCE_DIR}/solver/add_worker.cmake
        DESTINATION ${config_folder})

# The public headers.
foreach(header rescheduler what_if checker/breach checker/checker checker/timetable_conflicts
               rail/advice rail/clock_time rail/event rail/index rail/input_error rail/routes rail/schedule
               rail/settings rail/situation rail/timetable)
  install(FILES ${PROJECT_SOURCE_DIR}/solver/${header}.h
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/meetpass/solver RENAME ${header}.h)
endforeach()

if(NOT MEETPASS_BUILD_SERVICE)
  return()
endif()

set(data ${CMAKE_INSTALL_DATADIR})
install(TARGETS meetpass meetpass-server)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/proto/meetpass DESTINATION ${data}/meetpass/proto)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples ${PROJECT_SOURCE_DIR}/docs
        DESTINATION ${data}/meetpass USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE PATTERN meetpass EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/README.md meetpass.toml DESTINATION ${data}/meetpass)
install(FILES meetpass.service DESTINATION lib/systemd/system)
foreach(program meetpass meetpass-server)
  install(FILES completion.bash DESTINATION ${data}/bash-completion/completions RENAME ${program})
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "Meetpass maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Train rescheduler for single-track railways")
set(CPACK_PACKAGE_DESCRIPTION
    "Meetpass holds the day's timetable, takes events from a CTC feed, and streams\n\
conflict-free schedules over gRPC. It advises the dispatcher; it is no interlocking.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "passwd, tzdata")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, libfmt-dev, python3-grpcio, python3-protobuf")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_SOURCE_GENERATOR "")
include(CPack)
