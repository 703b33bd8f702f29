#pragma once

#include <memory>

#include "server/access/gate.h"
#include "server/rpc/address.h"
#include "server/territory/registry.h"

namespace meetpass::server {

// A running gRPC server: the rescheduling service, reflection and health, within the registry's
// limits.
class Endpoint {
 public:
  // Throws std::runtime_error if it cannot listen.
  Endpoint(Registry& registry, Gate& gate, const Address& address);
  // Closes the registry, ends every call, and stops.
  ~Endpoint();

  // With the port that was chosen, if the choice was left open.
  const Address& address() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace meetpass::server
