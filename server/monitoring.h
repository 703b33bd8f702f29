#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "server/rpc/address.h"
#include "server/territory/registry.h"

namespace prometheus {
class Collectable;
class Exposer;
}  // namespace prometheus

// What the server tells those who run it: its log, its metrics and its state.
namespace meetpass::server {

// Sends spdlog's and protobuf's logs to standard error, one line each, with control characters
// escaped. `level` is one of spdlog's names. With `json`, each line is an object.
void StartLogging(const std::string& level, bool json);

// Says why the program ends: as a line of the log if that is JSON, else after the program's name.
void LogFatal(const std::string& cause);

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

// Sends a state such as "READY=1" to systemd, as sd_notify does. Does nothing unless it has set
// $NOTIFY_SOCKET. A failure is logged.
void NotifyServiceManager(std::string_view state);

}  // namespace meetpass::server
