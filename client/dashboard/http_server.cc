#include "client/dashboard/http_server.h"

#include <absl/strings/numbers.h>
#include <fmt/format.h>

#include <cerrno>
#include <chrono>
#include <future>
#include <utility>

namespace meetpass::dashboard {
namespace {

constexpr size_t kMostBodyBytes = 1 << 20;

// The library's own limit does not hold for a body in chunks, or of no stated length.
bool AdmitBody(const httplib::Request& request, httplib::Response& response) {
  if (request.method == "GET" || request.method == "HEAD") return true;
  size_t length = 0;
  if (request.method != "POST") {
    Refuse(response, 405, "the dashboard takes only GET, HEAD and POST");
  } else if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
             !absl::SimpleAtoi(request.get_header_value("Content-Length"), &length)) {
    Refuse(response, 411, "send the body as it is, with a Content-Length");
  } else if (length > kMostBodyBytes) {
    Refuse(response, 413,
           fmt::format("the body has {} bytes; the limit is {}", length, kMostBodyBytes));
  } else {
    return true;
  }
  return false;
}

// The library would spend seconds on Brotli, and does not check ranges against the content.
void AskForPlainAnswer(const httplib::Request& request) {
  auto& own = const_cast<httplib::Request&>(request);
  own.headers.erase("Accept-Encoding");
  own.ranges.clear();
}

}  // namespace

HttpServer::HttpServer(const client::ListenAddress& address, int threads,
                       std::function<bool(const httplib::Request&, httplib::Response&)> screen) {
  new_task_queue = [threads] { return new httplib::ThreadPool(threads); };
  // Else the unread body of a refused request would be taken for the next request.
  set_keep_alive_max_count(1);
  set_keep_alive_timeout(2);
  set_tcp_nodelay(true);
  // The default, SO_REUSEPORT, lets two programs share a port without a word.
  set_socket_options([](socket_t socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  });
  set_pre_routing_handler([screen = std::move(screen)](const auto& request, auto& response) {
    AskForPlainAnswer(request);
    return screen(request, response) && AdmitBody(request, response) ? HandlerResponse::Unhandled
                                                                     : HandlerResponse::Handled;
  });
  Bind(address);
}

void HttpServer::Bind(const client::ListenAddress& address) {
  const std::string& name = address.host;
  const std::string host = name.starts_with('[') ? name.substr(1, name.size() - 2) : name;
  errno = 0;
  if (address.port == 0) {
    port_ = bind_to_any_port(host);
  } else if (bind_to_port(host, address.port)) {
    port_ = address.port;
  }
  if (port_ <= 0) {
    throw std::runtime_error(fmt::format(
        "cannot listen on {}:{}: {}; choose another address with --listen", name, address.port,
        errno == EADDRINUSE ? "the port is in use"
        : errno == EACCES   ? "the port needs privileges"
                            : "that is no address of this machine"));
  }
  // The library's backlog of 5 is less than one browser opens at once.
  ::listen(svr_sock_, SOMAXCONN);
}

void HttpServer::Run(const std::stop_token& stop_token) {
  auto serving = std::async(std::launch::async, [this] { return listen_after_bind(); });
  // A stop that comes before the library is running would be lost, so it is polled for.
  while (serving.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
    if (stop_token.stop_requested() && is_running() && svr_sock_ != INVALID_SOCKET) stop();
  }
  if (!serving.get() && !stop_token.stop_requested()) {
    throw std::runtime_error("the dashboard can no longer accept connections");
  }
}

void Refuse(httplib::Response& response, int status, const std::string& reason) {
  response.status = status;
  response.set_content(reason + '\n', "text/plain; charset=utf-8");
}

}  // namespace meetpass::dashboard
