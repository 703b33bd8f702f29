#pragma once

#include <memory>

#include "server/access/gate.h"
#include "server/territory/registry.h"

namespace grpc {
class Service;
}

namespace meetpass::server {

// meetpass.v1.ReschedulingService over a registry. No reaction blocks: reads come from the latest
// publication, and changes, history and what-ifs are handed to other threads.
class Service {
 public:
  Service(Registry& registry, const Gate& gate);
  ~Service();

  grpc::Service* grpc_service();
  // Ends the FeedEvents calls. Every other call ends when the registry closes.
  void CloseFeeds();

 private:
  class Handlers;
  std::unique_ptr<Handlers> handlers_;
};

}  // namespace meetpass::server
