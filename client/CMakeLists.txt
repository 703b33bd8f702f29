find_package(EXPAT REQUIRED)
# libzip's own CMake files insist on its command-line tools.
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
find_library(LIBCSV csv REQUIRED)

meetpass_part(connection FOLDER connection
  USES meetpass_credentials meetpass_translation PRIVATE meetpass_grpc absl::strings)
meetpass_part(import FOLDER import
  USES meetpass_translation absl::flat_hash_map absl::strings absl::time
  PRIVATE EXPAT::EXPAT ICU::uc ${LIBCSV} PkgConfig::LIBZIP)
# DISPLIB's problems are not railways, so this part alone calls the engine itself.
meetpass_part(displib FOLDER displib
  USES meetpass_engine meetpass_text PRIVATE absl::flat_hash_map nlohmann_json::nlohmann_json)
meetpass_part(reports FOLDER reports USES meetpass_connection meetpass_displib meetpass_import)
meetpass_part(graph FOLDER graph USES meetpass_reports)
meetpass_part(feeds FOLDER feeds USES meetpass_reports PRIVATE meetpass_gtfs_realtime)
meetpass_part(backtest FOLDER backtest USES meetpass_import PRIVATE meetpass_graph meetpass_solver)
meetpass_part(simulation FOLDER simulation USES meetpass_connection PRIVATE meetpass_reports)
add_subdirectory(dashboard)
meetpass_part(cli FOLDER cli EXCEPT main.cc
  USES meetpass_backtest meetpass_dashboard meetpass_graph meetpass_simulation meetpass_solver
  PRIVATE CLI11::CLI11)

add_executable(meetpass cli/main.cc)
target_compile_definitions(meetpass PRIVATE MEETPASS_VERSION="${PROJECT_VERSION}")
target_link_libraries(meetpass PRIVATE meetpass_cli)
