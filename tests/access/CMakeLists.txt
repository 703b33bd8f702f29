find_package(SQLiteCpp REQUIRED)
find_program(OPENSSL_PROGRAM openssl REQUIRED)

meetpass_test(access_test
  SOURCES commands_test.cc formats_test.cc roles_test.cc tls_test.cc token_file_test.cc
  LIBRARIES meetpass_dashboard meetpass_storage meetpass_test_caller meetpass_test_programs
            SQLiteCpp)
set_source_files_properties(tls_test.cc
  PROPERTIES COMPILE_DEFINITIONS MEETPASS_OPENSSL="${OPENSSL_PROGRAM}")
