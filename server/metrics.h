#pragma once

#include <memory>

#include "server/rpc/address.h"
#include "server/territory/registry.h"

namespace prometheus {
class Collectable;
class Exposer;
}  // namespace prometheus

namespace meetpass::server {

// Serves /metrics for Prometheus over HTTP, for as long as it exists.
class MetricsPage {
 public:
  // Throws std::runtime_error if it cannot listen.
  MetricsPage(Registry& registry, const Address& address);
  ~MetricsPage();

  // With the port that was chosen, if the choice was left open.
  const Address& address() const { return address_; }

 private:
  Address address_;
  std::shared_ptr<prometheus::Collectable> metrics_;
  std::unique_ptr<prometheus::Exposer> exposer_;
};

}  // namespace meetpass::server
