#pragma once

#include <httplib.h>

#include <atomic>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "client/connection/address.h"

namespace meetpass::dashboard {

// cpp-httplib's server, with the defaults mended that do not suit a service.
class HttpServer {
 public:
  // Each request has one of the `threads` to itself. `screen` sees it before its body is read, and
  // returns false if it has answered it. Throws std::runtime_error if it cannot listen.
  HttpServer(const client::ListenAddress& address, const std::optional<credentials::KeyPair>& https,
             int threads, std::function<bool(const httplib::Request&, httplib::Response&)> screen);

  // For adding handlers.
  httplib::Server& routes() { return *server_; }
  int port() const { return port_; }

  // Until a stop is requested and the requests under way have ended.
  void Run(const std::stop_token& stop_token);

 private:
  template <typename Library, typename... Arguments>
  void Create(const Arguments&... arguments);
  void Bind(const client::ListenAddress& address);

  std::unique_ptr<httplib::Server> server_;
  const std::atomic<socket_t>* socket_ = nullptr;  // The one that it listens on.
  int port_ = 0;
};

// Answers with an error, in plain text.
void Refuse(httplib::Response& response, int status, const std::string& reason);

}  // namespace meetpass::dashboard
