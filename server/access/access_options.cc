#include "server/access/access_options.h"

#include <spdlog/spdlog.h>

#include <vector>

#include "proto/credentials/tls.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {

void CheckAccessOptions(const AccessOptions& options, const std::string& host) {
  const bool has_tls = !options.tls_cert.empty();
  if (has_tls == options.tls_key.empty()) {
    throw rail::InputError(has_tls ? "--tls-cert needs --tls-key" : "--tls-key needs --tls-cert");
  }
  if (!has_tls && !options.client_ca.empty()) {
    throw rail::InputError("--client-ca needs --tls-cert and --tls-key");
  }

  std::vector<std::string_view> missing;
  if (!has_tls) missing.emplace_back("TLS (--tls-cert, --tls-key)");
  if (options.tokens.empty()) {
    missing.emplace_back(options.client_ca.empty()
                             ? "authentication (--tokens)"
                             : "roles for its clients' certificates (--tokens)");
  }
  if (missing.empty() || credentials::IsLoopback(host)) return;
  const std::string lack = fmt::format("{} is beyond loopback, and the server is without {}", host,
                                       fmt::join(missing, " and "));
  if (!options.insecure) {
    throw rail::InputError(lack + "; add that, or --insecure to trust the whole network");
  }
  spdlog::warn("--insecure: {}", lack);
}

}  // namespace meetpass::server
