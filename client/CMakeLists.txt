find_package(absl CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)

add_subdirectory(backtest)
add_subdirectory(dashboard)
add_subdirectory(displib)
add_subdirectory(import/gtfs)
add_subdirectory(import/railway)
add_subdirectory(import/sheet)
add_subdirectory(import/source)
add_subdirectory(simulation)
add_subdirectory(tables)

# What the commands, the dashboard and the tests share.
add_library(meetpass_client
  arguments/command.cc arguments/credential_options.cc arguments/event_form.cc
  arguments/event_grammar.cc arguments/numbers.cc arguments/server_options.cc
  arguments/settings_options.cc
  connection/address.cc connection/connection.cc connection/handshake.cc connection/history.cc
  connection/watchdog.cc
  files/file_lock.cc files/input_files.cc files/output_file.cc
  graph/axis.cc graph/backdrop.cc graph/cover.cc graph/frame.cc graph/key.cc graph/labels.cc
  graph/marks.cc graph/plot.cc graph/svg.cc graph/trace.cc
  realtime/trip_updates.cc realtime/trips.cc
  runs/train_run.cc
  terminal/interrupt.cc terminal/output.cc terminal/progress_bar.cc terminal/table.cc
  views/advice_view.cc views/calls_view.cc views/displib_view.cc views/event_command.cc
  views/history_view.cc views/import_view.cc views/quantities.cc views/schedule_view.cc
  views/study_view.cc views/summary_view.cc views/train_view.cc views/watch_view.cc
  views/what_if_view.cc)
target_link_libraries(meetpass_client
  PUBLIC meetpass_credentials meetpass_displib meetpass_messages
  PRIVATE meetpass_grpc meetpass_gtfs_realtime meetpass_import_railway meetpass_tables
          absl::strings CLI11::CLI11 Threads::Threads)

add_executable(meetpass main.cc
  commands/backtest.cc
  commands/backup.cc commands/dashboard.cc commands/delete.cc commands/displib.cc commands/export.cc
  commands/history.cc commands/import.cc commands/import_csv.cc commands/import_gtfs.cc
  commands/load.cc commands/overrides.cc commands/plot.cc commands/replay.cc commands/report.cc
  commands/settings.cc commands/show.cc commands/simulate.cc commands/solve.cc commands/study.cc
  commands/territories.cc commands/token.cc commands/validate.cc commands/watch.cc
  commands/what_if.cc commands/whoami.cc
  days/day_source.cc days/filed_day.cc)
target_compile_definitions(meetpass PRIVATE MEETPASS_VERSION="${PROJECT_VERSION}")
target_link_libraries(meetpass
  PRIVATE meetpass_backtest meetpass_checker meetpass_client meetpass_dashboard meetpass_feed meetpass_import_gtfs
          meetpass_import_railway meetpass_import_sheet meetpass_solver absl::strings)
