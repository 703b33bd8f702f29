#include "client/dashboard/site.h"

#include <absl/strings/match.h>
#include <fmt/format.h>

#include <atomic>
#include <chrono>

#include "client/connection/history.h"
#include "client/connection/server_error.h"
#include "client/dashboard/assets.h"
#include "client/dashboard/guard.h"
#include "client/dashboard/http_server.h"
#include "client/dashboard/relay.h"
#include "client/feeds/trip_updates.h"
#include "proto/credentials/tls.h"
#include "proto/credentials/tokens.h"
#include "proto/text/json.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::dashboard {
namespace {

using httplib::Request;
using httplib::Response;

// Each open page holds a thread, and some are left for everything else.
constexpr int kMostPages = 64;
constexpr int kThreads = kMostPages + 32;

httplib::Headers SafetyHeaders() {
  return {{"Content-Security-Policy",
           "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
           "font-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
           "frame-ancestors 'none'"},
          {"X-Content-Type-Options", "nosniff"},
          {"Referrer-Policy", "same-origin"},
          {"Cache-Control", "no-store"}};
}

void AskForToken(Response& response, const std::string& reason) {
  response.set_header("WWW-Authenticate", "Bearer");
  Refuse(response, 401, reason);
}

int StatusOf(const client::ServerError& error, const Request& request) {
  if (error.kind() == client::ServerError::Kind::kDenied) return 403;
  if (error.is_refusal()) return request.method == "POST" ? 400 : 404;
  return error.is_outage() ? 503 : 502;
}

bool IsFromThisMachine(const Request& request) {
  constexpr std::string_view kMapped = "::ffff:";  // IPv4, as a socket of IPv6 sees it.
  const std::string& peer = request.remote_addr;
  return peer == "::1" ||
         credentials::IsLoopback(peer.starts_with(kMapped) ? peer.substr(kMapped.size()) : peer);
}

void Explain(const Request& request, Response& response, const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const rail::InputError& error) {
    Refuse(response, 400, error.what());
  } catch (const client::ServerError& error) {
    if (error.kind() != client::ServerError::Kind::kUnknownCaller) {
      Refuse(response, StatusOf(error, request), error.what());
    } else if (credentials::BearerToken(request.get_header_value("Authorization")).empty()) {
      AskForToken(response, R"(sign in, or send "Authorization: Bearer TOKEN")");
    } else {
      AskForToken(response, error.what());
    }
  } catch (const UnusableToken& error) {
    AskForToken(response, error.what());
  } catch (const std::exception& error) {
    Refuse(response, 500, error.what());
  }
}

std::vector<std::string> NamesOf(const SiteOptions& options) {
  std::vector<std::string> names = options.host_names;
  names.push_back(options.listen.host);
  return names;
}

class Site {
 public:
  Site(const SiteOptions& options, const std::stop_token& stop)
      : options_(options), stop_(stop), guard_(NamesOf(options)) {}

  bool Screen(const Request& request, Response& response) const {
    const Caller caller{.host = request.get_header_value("Host"),
                        .origin = request.get_header_value("Origin"),
                        .sec_fetch_site = request.get_header_value("Sec-Fetch-Site")};
    const bool acts = request.method == "POST";
    std::optional<std::string> reason = guard_.CheckHost(caller);
    if (!reason && (acts || request.path.starts_with("/api/"))) reason = Guard::CheckOrigin(caller);
    if (!reason && acts && options_.read_only) reason = "the dashboard is read-only";
    if (reason) {
      Refuse(response, 403, *reason);
      return false;
    }
    // No form can send this type, and no script of another site without asking first.
    const std::string type = request.get_header_value("Content-Type");
    if (acts && !absl::EqualsIgnoreCase(type.substr(0, type.find(';')), "application/json")) {
      Refuse(response, 415, "send the body as application/json");
      return false;
    }
    return true;
  }

  void AddRoutes(httplib::Server& http) {
    http.Get("/api/watch", std::bind_front(&Site::Watch, this));
    http.Post("/api/report", std::bind_front(&Site::Forward<v1::ReportEventRequest>, this));
    http.Post("/api/what-if", std::bind_front(&Site::Forward<v1::WhatIfRequest>, this));
    http.Get(R"(/gtfs-rt/(.{1,128})/trip-updates\.pb)", std::bind_front(&Site::TripUpdates, this));
    http.Get("/.{0,128}", File);
  }

 private:
  static void File(const Request& request, Response& response) {
    if (const std::optional<Asset> asset = FindAsset(request.path)) {
      response.set_content(std::string(asset->bytes), std::string(asset->content_type));
    } else {
      Refuse(response, 404, fmt::format("there is nothing at {}", text::Quote(request.path)));
    }
  }

  client::Address ServerOf(const Request& request) const {
    return ServerFor({.authorization = request.get_header_value("Authorization"),
                      .is_private = options_.https || IsFromThisMachine(request)},
                     options_.server, options_.read_only);
  }

  // Any other fault is for the stream to tell.
  void CheckKnown(const client::Address& server) const {
    try {
      client::Connection(server, stop_).Call(v1::GetIdentityRequest());
    } catch (const client::ServerError& error) {
      if (error.kind() == client::ServerError::Kind::kUnknownCaller) throw;
    }
  }

  // One Update a line, for as long as the page listens.
  void Watch(const Request& request, Response& response) {
    const client::Address server = ServerOf(request);
    CheckKnown(server);
    if (++pages_ > kMostPages) {
      --pages_;
      return Refuse(response, 503,
                    fmt::format("the dashboard has {} pages open, which is the limit", kMostPages));
    }
    const RelayOptions relay{.server = server,
                             .territory = request.get_param_value("territory"),
                             .read_only = options_.read_only};
    response.set_header("X-Accel-Buffering", "no");
    response.set_chunked_content_provider(
        "application/x-ndjson",
        [this, relay](size_t /*offset*/, httplib::DataSink& sink) {
          const auto send = [&sink](const Update& update) {
            const std::string line = text::ToJson(update) + '\n';
            return sink.is_writable() && sink.write(line.data(), line.size());
          };
          Relay(relay, send, stop_);
          sink.done();
          return true;
        },
        [this](bool /*success*/) { --pages_; });
  }

  template <typename Message>
  void Forward(const Request& request, Response& response) const {
    Message message;
    text::ParseJson(request.body, message);
    client::Connection connection(ServerOf(request), stop_);
    response.set_content(text::ToJson(connection.Call(message)), "application/json");
  }

  void TripUpdates(const Request& request, Response& response) const {
    client::Connection connection(ServerOf(request), stop_);
    v1::GetScheduleRequest latest;
    latest.set_territory(request.matches[1]);
    if (text::Printable(latest.territory()) != latest.territory()) {
      return File(request, response);
    }
    const v1::GetScheduleResponse found = connection.Call(latest);
    const v1::Schedule& schedule = found.schedule();
    const v1::Timetable timetable = client::FetchTimetableOfDay(
        connection, schedule.territory(), client::FetchDayOf(connection, schedule));
    response.set_content(
        realtime::TripUpdates(timetable, schedule, std::chrono::system_clock::now()),
        "application/x-protobuf");
  }

  const SiteOptions& options_;
  const std::stop_token stop_;
  const Guard guard_;
  std::atomic<int> pages_ = 0;
};

}  // namespace

void Serve(const SiteOptions& options, const std::function<void(int)>& on_listening,
           const std::stop_token& stop) {
  Site site(options, stop);
  HttpServer server(options.listen, options.https, kThreads, std::bind_front(&Site::Screen, &site));
  httplib::Server& http = server.routes();
  http.set_default_headers(SafetyHeaders());
  http.set_exception_handler(Explain);
  site.AddRoutes(http);
  on_listening(server.port());
  server.Run(stop);
}

}  // namespace meetpass::dashboard
