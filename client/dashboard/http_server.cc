#include "client/dashboard/http_server.h"

#include <absl/strings/numbers.h>
#include <fmt/format.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>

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

bool Present(const credentials::KeyPair& pair, SSL_CTX& context) {
  const auto open = [](const std::string& text) {
    return std::unique_ptr<BIO, decltype(&BIO_free)>(
        BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free);
  };
  const std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)> key(
      PEM_read_bio_PrivateKey(open(pair.key).get(), nullptr, nullptr, nullptr), EVP_PKEY_free);
  const auto chain = open(pair.certificates);
  const auto next = [&] {
    return std::unique_ptr<X509, decltype(&X509_free)>(
        PEM_read_bio_X509(chain.get(), nullptr, nullptr, nullptr), X509_free);
  };
  if (SSL_CTX_use_certificate(&context, next().get()) != 1) return false;
  while (const auto issuer = next()) SSL_CTX_add1_chain_cert(&context, issuer.get());
  return SSL_CTX_use_PrivateKey(&context, key.get()) == 1 &&
         SSL_CTX_set_min_proto_version(&context, TLS1_2_VERSION) == 1;
}

}  // namespace

template <typename Library, typename... Arguments>
void HttpServer::Create(const Arguments&... arguments) {
  struct Opened : Library {
    using Library::Library;
    using Library::svr_sock_;
  };
  auto server = std::make_unique<Opened>(arguments...);
  socket_ = &server->svr_sock_;
  server_ = std::move(server);
}

HttpServer::HttpServer(const client::ListenAddress& address,
                       const std::optional<credentials::KeyPair>& https, int threads,
                       std::function<bool(const httplib::Request&, httplib::Response&)> screen) {
  if (https) {
    Create<httplib::SSLServer>([&](SSL_CTX& context) { return Present(*https, context); });
  } else {
    Create<httplib::Server>();
  }
  if (!server_->is_valid()) throw std::runtime_error("cannot serve HTTPS with that certificate");
  server_->new_task_queue = [threads] { return new httplib::ThreadPool(threads); };
  // Else the unread body of a refused request would be taken for the next request.
  server_->set_keep_alive_max_count(1);
  server_->set_keep_alive_timeout(2);
  server_->set_tcp_nodelay(true);
  // The default, SO_REUSEPORT, lets two programs share a port without a word.
  server_->set_socket_options([](socket_t socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  });
  server_->set_pre_routing_handler(
      [screen = std::move(screen)](const auto& request, auto& response) {
        using httplib::Server;
        AskForPlainAnswer(request);
        return screen(request, response) && AdmitBody(request, response)
                   ? Server::HandlerResponse::Unhandled
                   : Server::HandlerResponse::Handled;
      });
  Bind(address);
}

void HttpServer::Bind(const client::ListenAddress& address) {
  const std::string& name = address.host;
  const std::string host = name.starts_with('[') ? name.substr(1, name.size() - 2) : name;
  errno = 0;
  if (address.port == 0) {
    port_ = server_->bind_to_any_port(host);
  } else if (server_->bind_to_port(host, address.port)) {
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
  ::listen(*socket_, SOMAXCONN);
}

void HttpServer::Run(const std::stop_token& stop_token) {
  auto serving = std::async(std::launch::async, [this] { return server_->listen_after_bind(); });
  // A stop that comes before the library is running would be lost, so it is polled for.
  while (serving.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
    if (stop_token.stop_requested() && server_->is_running() && *socket_ != INVALID_SOCKET)
      server_->stop();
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
