#pragma once

#include <string>

// Reads the files that TLS needs, and finds what is wrong with them, since gRPC does not say. Both
// functions throw rail::InputError, naming the file.
namespace meetpass::credentials {

// Whether what is sent to the host stays on this machine. An IPv6 address is in brackets. No name
// is looked up, and none counts but "localhost".
bool IsLoopback(const std::string& host);

struct KeyPair {
  std::string certificates;  // Its own, then any that lead to an authority.
  std::string key;
  std::string expiry;  // "2027-01-31 12:00:00Z".
};

// One or more certificates.
std::string ReadCertificates(const std::string& path);

// A certificate that is valid today, and the key that belongs to it.
KeyPair ReadKeyPair(const std::string& certificate_path, const std::string& key_path);

}  // namespace meetpass::credentials
