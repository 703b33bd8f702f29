#include "proto/credentials/tls.h"

#include <absl/strings/match.h>
#include <arpa/inet.h>
#include <fmt/format.h>
#include <netinet/in.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include <ctime>
#include <memory>

#include "proto/text/encoding.h"
#include "proto/text/quoting.h"
#include "proto/text/read_file.h"
#include "solver/rail/input_error.h"

namespace meetpass::credentials {
namespace {

constexpr size_t kMostFileBytes = 4 << 20;
constexpr int kLeastSecurityBits = 112;  // What OpenSSL's TLS accepts on Debian.

using Input = std::unique_ptr<BIO, decltype(&BIO_free)>;
using Certificate = std::unique_ptr<X509, decltype(&X509_free)>;
using Key = std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)>;

[[noreturn]] void Refuse(const std::string& path, const std::string& cause) {
  ERR_clear_error();
  throw rail::InputError(fmt::format("{} {}", text::Printable(path), cause));
}

std::string ReadText(const std::string& path) {
  const std::string bytes = text::ReadFile(path, kMostFileBytes);
  try {
    return text::DecodeText(bytes);
  } catch (const rail::InputError&) {
    Refuse(path, "is not PEM, which is text; convert it with openssl");
  }
}

Input Open(const std::string& text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free};
}

// Else OpenSSL would ask at the terminal.
int NoPassphrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) { return -1; }

// Checks the others too.
Certificate FirstCertificate(const std::string& path, const std::string& text) {
  const Input input = Open(text);
  const auto next = [&] {
    return Certificate(PEM_read_bio_X509(input.get(), nullptr, NoPassphrase, nullptr), X509_free);
  };
  Certificate first = next();
  while (first && next()) continue;
  if (ERR_GET_REASON(ERR_peek_last_error()) != PEM_R_NO_START_LINE) {
    Refuse(path, "has a damaged certificate");
  }
  if (!first) Refuse(path, R"(has no certificate; one begins "-----BEGIN CERTIFICATE-----")");
  ERR_clear_error();
  return first;
}

std::string FormatTime(const ASN1_TIME* time) {
  std::tm parts{};
  ASN1_TIME_to_tm(time, &parts);
  return fmt::format("{}-{:02}-{:02} {:02}:{:02}:{:02}Z", parts.tm_year + 1900, parts.tm_mon + 1,
                     parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec);
}

}  // namespace

bool IsLoopback(const std::string& host) {
  if (in_addr ip{}; inet_pton(AF_INET, host.c_str(), &ip) == 1) {
    return ntohl(ip.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  return absl::EqualsIgnoreCase(host, "localhost") || host == "[::1]";
}

std::string ReadCertificates(const std::string& path) {
  std::string text = ReadText(path);
  FirstCertificate(path, text);
  return text;
}

KeyPair ReadKeyPair(const std::string& certificate_path, const std::string& key_path) {
  KeyPair pair{.certificates = ReadText(certificate_path), .key = ReadText(key_path)};
  const Certificate certificate = FirstCertificate(certificate_path, pair.certificates);
  const Key key(PEM_read_bio_PrivateKey(Open(pair.key).get(), nullptr, NoPassphrase, nullptr),
                EVP_PKEY_free);
  if (!key) {
    Refuse(key_path, pair.key.find("ENCRYPTED") == std::string::npos
                         ? "has no private key"
                         : "needs a passphrase; take that off with `openssl pkey`");
  }
  if (X509_check_private_key(certificate.get(), key.get()) != 1) {
    Refuse(key_path,
           "is not the key of the first certificate in " + text::Printable(certificate_path));
  }
  if (EVP_PKEY_get_security_bits(key.get()) < kLeastSecurityBits) {
    Refuse(key_path, "is too short a key; use RSA of 2048 bits or more, or P-256");
  }
  const ASN1_TIME* const start = X509_get0_notBefore(certificate.get());
  const ASN1_TIME* const end = X509_get0_notAfter(certificate.get());
  pair.expiry = FormatTime(end);
  if (X509_cmp_current_time(end) < 0) Refuse(certificate_path, "expired at " + pair.expiry);
  if (X509_cmp_current_time(start) > 0) {
    Refuse(certificate_path, "is not valid until " + FormatTime(start));
  }
  return pair;
}

}  // namespace meetpass::credentials
