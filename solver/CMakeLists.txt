# The sanitizers' builds check the solver's invariants too.
add_compile_options($<$<CONFIG:Sanitize>:-UNDEBUG>)

meetpass_part(rail FOLDER rail USES fmt::fmt)
target_compile_features(meetpass_rail PUBLIC cxx_std_20)
meetpass_part(engine FOLDER engine USES Threads::Threads PRIVATE fmt::fmt)
meetpass_part(checker FOLDER checker USES meetpass_rail)
meetpass_part(day FOLDER day USES meetpass_rail meetpass_engine meetpass_checker)
meetpass_part(advice FOLDER advice USES meetpass_rail meetpass_day)
# All that the server, the client and other projects see.
meetpass_part(solver SHALLOW EXCEPT cbc_worker.cc
  USES meetpass_rail meetpass_checker Threads::Threads PRIVATE meetpass_advice)

pkg_check_modules(CBC REQUIRED IMPORTED_TARGET cbc)
add_executable(meetpass-cbc-worker cbc_worker.cc engine/milp/wire.cc)
target_include_directories(meetpass-cbc-worker PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(meetpass-cbc-worker PRIVATE PkgConfig::CBC)
# Whatever links the solver needs the worker beside it.
add_dependencies(meetpass_solver meetpass-cbc-worker)

# The same names for a project that fetches this one as for one that finds it installed.
add_library(meetpass::solver ALIAS meetpass_solver)
add_executable(meetpass::cbc-worker ALIAS meetpass-cbc-worker)
set_target_properties(meetpass_solver PROPERTIES EXPORT_NAME solver)
set_target_properties(meetpass-cbc-worker PROPERTIES EXPORT_NAME cbc-worker)
include(add_worker.cmake)
