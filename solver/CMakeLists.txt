add_subdirectory(rail)
add_subdirectory(checker)

add_library(meetpass_solver STATIC
  advice/alerts.cc
  advice/causes.cc
  advice/instructions.cc
  advice/proposals.cc
  advice/reordering.cc
  advice/traffic.cc
  advice/vetting.cc
  advice/warnings.cc
  annealing/annealer.cc
  annealing/construction.cc
  annealing/focus.cc
  annealing/layout.cc
  annealing/lineup.cc
  annealing/margins.cc
  annealing/moves.cc
  annealing/pathfinder.cc
  annealing/refill.cc
  bases.cc
  cbc/conflict_generation.cc
  cbc/conflict_model.cc
  cbc/delay_columns.cc
  confirmation.cc
  core/baseline.cc
  core/board.cc
  core/colouring.cc
  core/conflict_finder.cc
  core/insertion.cc
  core/occupancy.cc
  core/path.cc
  core/timeline.cc
  core/workspace.cc
  diversions/choice.cc
  diversions/graft.cc
  diversions/offer.cc
  diversions/routed_day.cc
  live/demands.cc
  live/outline.cc
  live/past.cc
  live/push.cc
  live/readings.cc
  live/running.cc
  milp/lp_file.cc
  milp/wire.cc
  milp/worker.cc
  planner.cc
  portfolio/crew.cc
  portfolio/improver.cc
  portfolio/network.cc
  portfolio/portfolio.cc
  reference/reference.cc
  reference/whole_model.cc
  replay.cc
  rescheduler.cc
  routing/chain_solver.cc
  routing/chains.cc
  routing/folding.cc
  routing/regions.cc
  routing/route_tree.cc
  routing/routes.cc
  search/buffers.cc
  search/descent.cc
  search/dilemmas.cc
  search/first_come.cc
  search/forest.cc
  search/keep_orders.cc
  search/lookahead.cc
  search/neighbourhoods.cc
  search/rescue.cc
  search/search.cc
  search/sequencing.cc
  search/steadiness.cc
  search/tree.cc
  stage/formulation.cc
  stage/optimisation.cc
  stage/preparation.cc
  stage/schedule_builder.cc
  stage/stage.cc
  what_if.cc)
target_link_libraries(meetpass_solver PUBLIC meetpass_rail meetpass_checker Threads::Threads)

find_package(PkgConfig REQUIRED)
pkg_check_modules(CBC REQUIRED IMPORTED_TARGET cbc)
add_executable(meetpass-cbc-worker milp/wire.cc milp/worker_main.cc)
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
