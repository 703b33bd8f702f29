find_package(absl CONFIG REQUIRED)
find_package(EXPAT REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(PkgConfig REQUIRED)
# libzip's own CMake files insist on its command-line tools.
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
find_library(LIBCSV csv REQUIRED)

add_library(meetpass_tables
  archive.cc cell.cc csv.cc number_format.cc row.cc sheet.cc table.cc workbook.cc xml.cc)
target_link_libraries(meetpass_tables
  PUBLIC meetpass_messages
  PRIVATE absl::strings absl::time EXPAT::EXPAT ICU::uc ${LIBCSV} PkgConfig::LIBZIP)
