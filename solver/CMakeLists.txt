add_subdirectory(rail)
add_subdirectory(checker)

add_library(meetpass_solver
  core/baseline.cc
  core/board.cc
  core/colouring.cc
  core/conflict_finder.cc
  core/insertion.cc
  core/occupancy.cc
  core/path.cc
  core/timeline.cc
  core/workspace.cc
  formulation.cc
  portfolio.cc
  rescheduler.cc
  schedule_builder.cc
  search/descent.cc
  search/dilemmas.cc
  search/forest.cc
  search/lookahead.cc
  search/search.cc
  search/sequencing.cc
  search/tree.cc)
target_link_libraries(meetpass_solver PUBLIC meetpass_rail meetpass_checker Threads::Threads)
