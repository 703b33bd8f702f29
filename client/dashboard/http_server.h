#pragma once

#include <httplib.h>

#include <stop_token>
#include <string>

#include "client/connection/address.h"

namespace meetpass::dashboard {

// cpp-httplib's server, with the defaults mended that do not suit a service.
class HttpServer : public httplib::Server {
 public:
  // Each request has one of the `threads` to itself. `screen` sees it before its body is read, and
  // returns false if it has answered it. Throws std::runtime_error if it cannot listen.
  HttpServer(const client::ListenAddress& address, int threads,
             std::function<bool(const httplib::Request&, httplib::Response&)> screen);

  int port() const { return port_; }

  // Until a stop is requested and the requests under way have ended.
  void Run(const std::stop_token& stop_token);

 private:
  void Bind(const client::ListenAddress& address);

  int port_ = 0;
};

// Answers with an error, in plain text.
void Refuse(httplib::Response& response, int status, const std::string& reason);

}  // namespace meetpass::dashboard
