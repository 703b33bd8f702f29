find_package(OpenSSL REQUIRED)

# Roles, tokens and certificates, as the server and the client both read them.
add_library(meetpass_credentials loopback.cc pem.cc roles.cc token.cc token_file.cc)
target_link_libraries(meetpass_credentials
  PUBLIC meetpass_messages
  PRIVATE absl::strings OpenSSL::Crypto)
