#include "client/cli/arguments/server_options.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>

#include "proto/credentials/tokens.h"
#include "proto/text/encoding.h"
#include "proto/text/fields.h"
#include "proto/text/read_file.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

constexpr size_t kMostTokenFileBytes = 1 << 20;

std::string ToToken(const std::string& source, std::string text) {
  try {
    text = text::DecodeText(text);
  } catch (const rail::InputError&) {
    text.clear();
  }
  absl::StripAsciiWhitespace(&text);
  if (!credentials::IsWellFormedToken(text)) {
    throw rail::InputError(
        source + " must hold one token and nothing else, as `meetpass token add` prints it");
  }
  return text;
}

constexpr const char* kDefaultServer = "127.0.0.1:50051";

}  // namespace

void CredentialOptions::AddTo(Command& command) {
  command.Option("--token-file", "FILE", token_file_,
                 "Holds your token; or set $MEETPASS_TOKEN_FILE or $MEETPASS_TOKEN");
  command.Option("--ca", "FILE", ca_, "Use TLS, and trust this authority; or set $MEETPASS_CA");
  command.Flag("--tls", tls_, "Use TLS, and trust the system's; or set MEETPASS_TLS=1");
  command.Option("--cert", "FILE", cert_,
                 "Your certificate, for mutual TLS; or set $MEETPASS_CERT");
  command.Option("--key", "FILE", key_, "Its key; or set $MEETPASS_KEY");
}

Credentials CredentialOptions::Read() const {
  const auto ca = OptionOrVariable(ca_, "MEETPASS_CA");
  const auto cert = OptionOrVariable(cert_, "MEETPASS_CERT");
  const auto key = OptionOrVariable(key_, "MEETPASS_KEY");
  if (cert.has_value() != key.has_value()) {
    throw rail::InputError(cert ? "--cert needs --key" : "--key needs --cert");
  }
  bool tls = false;
  if (!absl::SimpleAtob(Variable("MEETPASS_TLS").value_or("0"), &tls)) {
    throw rail::InputError("MEETPASS_TLS must be 1 or 0");
  }
  Credentials credentials{.tls = tls || tls_ || ca || cert, .token = ReadToken()};
  if (ca) credentials.authorities = credentials::ReadCertificates(*ca);
  if (cert && key) credentials.own = credentials::ReadKeyPair(*cert, *key);
  return credentials;
}

std::string CredentialOptions::ReadToken() const {
  const auto token = token_file_ ? std::nullopt : Variable("MEETPASS_TOKEN");
  const auto path = OptionOrVariable(token_file_, "MEETPASS_TOKEN_FILE");
  if (token && path) {
    throw rail::InputError("MEETPASS_TOKEN and MEETPASS_TOKEN_FILE are both set; unset one");
  }
  if (path) return ToToken(*path, text::ReadFile(*path, kMostTokenFileBytes));
  return token ? ToToken("MEETPASS_TOKEN", *token) : "";
}

std::vector<std::string> CredentialOptions::files() const {
  std::vector<std::string> paths;
  for (const auto& path :
       {OptionOrVariable(token_file_, "MEETPASS_TOKEN_FILE"), OptionOrVariable(ca_, "MEETPASS_CA"),
        OptionOrVariable(cert_, "MEETPASS_CERT"), OptionOrVariable(key_, "MEETPASS_KEY")}) {
    if (path) paths.push_back(*path);
  }
  return paths;
}

void CredentialOptions::AppendWords(std::vector<std::string>& words) const {
  if (token_file_) words.insert(words.end(), {"--token-file", *token_file_});
  if (tls_) words.emplace_back("--tls");
  if (ca_) words.insert(words.end(), {"--ca", *ca_});
  if (cert_) words.insert(words.end(), {"--cert", *cert_});
  if (key_) words.insert(words.end(), {"--key", *key_});
}

void ServerOptions::AddTo(Command& command) {
  command.Option("--server", "ADDRESS", server_,
                 "HOST:PORT; by default $MEETPASS_SERVER or " + std::string(kDefaultServer));
  credentials_.AddTo(command);
}

void ServerOptions::AddWithTerritoryTo(Command& command) {
  AddTo(command);
  command.Option("--territory", "ID", territory_, "Needed if the server holds more than one");
}

Address ServerOptions::address() const {
  return Address(OptionOrVariable(server_, "MEETPASS_SERVER").value_or(kDefaultServer),
                 credentials_.Read());
}

std::string ServerOptions::territory() const {
  if (territory_) text::CheckId("--territory", *territory_);
  return territory_.value_or("");
}

std::vector<std::string> ServerOptions::words() const {
  std::vector<std::string> words;
  if (server_) words.insert(words.end(), {"--server", *server_});
  if (territory_) words.insert(words.end(), {"--territory", *territory_});
  credentials_.AppendWords(words);
  return words;
}

}  // namespace meetpass::client
