#include "server/access/tls_files.h"

#include <spdlog/spdlog.h>

#include <utility>

namespace meetpass::server {

TlsFiles::TlsFiles(AccessOptions options) : options_(std::move(options)) { Reload(); }

void TlsFiles::Reload() {
  Contents contents{.own = messages::ReadKeyPair(options_.tls_cert, options_.tls_key)};
  if (is_mutual()) contents.client_ca = messages::ReadCertificates(options_.client_ca);
  const std::lock_guard lock(mutex_);
  new_ = std::move(contents);
  spdlog::info("{}TLS with {}, which is valid until {}", is_mutual() ? "mutual " : "",
               options_.tls_cert, new_->own.expiry);
}

std::optional<TlsFiles::Contents> TlsFiles::TakeNew() {
  const std::lock_guard lock(mutex_);
  return std::exchange(new_, std::nullopt);
}

}  // namespace meetpass::server
