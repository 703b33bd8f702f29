#include "client/connection/connection.h"

#include <fmt/format.h>

#include <chrono>
#include <utility>

#include "client/connection/handshake.h"
#include "client/connection/server_error.h"
#include "meetpass/v1/service.grpc.pb.h"
#include "proto/translation/timetable.h"

namespace meetpass::client {
namespace {

using Stub = v1::ReschedulingService::Stub;

constexpr int kMaxMessageBytes = 256 << 20;
constexpr std::chrono::seconds kAnswerTime(60);
constexpr std::chrono::seconds kHeartbeat(5);
constexpr int kMostMissedHeartbeats = 3;
// Pings find a server that vanished without closing the connection.
constexpr int kPingIntervalMs = 20'000;
constexpr int kPingTimeoutMs = 10'000;

grpc::ChannelArguments ArgumentsFor(const Address& address) {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(kMaxMessageBytes);
  arguments.SetMaxSendMessageSize(kMaxMessageBytes);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kPingIntervalMs);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kPingTimeoutMs);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // A new connection tries at once, without the back-off that an earlier one has built up.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  if (address.is_loopback()) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  return arguments;
}

}  // namespace

Watchdog::Watchdog(std::function<void()> act)
    : thread_([this, act = std::move(act)](const std::stop_token& stop) { Run(stop, act); }) {}

void Watchdog::Arm(std::chrono::milliseconds patience) { Set(Clock::now() + patience); }
void Watchdog::Disarm() { Set(std::nullopt); }

bool Watchdog::has_acted() const {
  const std::lock_guard lock(mutex_);
  return has_acted_;
}

void Watchdog::Set(std::optional<Clock::time_point> deadline) {
  const std::lock_guard lock(mutex_);
  deadline_ = deadline;
  changed_.notify_one();
}

void Watchdog::Run(const std::stop_token& stop, const std::function<void()>& act) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [&] { return deadline_.has_value(); })) {
    const Clock::time_point deadline = *deadline_;
    if (changed_.wait_until(lock, stop, deadline, [&] { return deadline_ != deadline; })) continue;
    if (stop.stop_requested()) return;
    has_acted_ = true;
    lock.unlock();
    return act();
  }
}

class Connection::Channel {
 public:
  Channel(const Address& address, std::stop_token stop)
      : address_(address.text()),
        stop_(std::move(stop)),
        token_(address.credentials().token),
        stub_(v1::ReschedulingService::NewStub(OpenChannel(address, ArgumentsFor(address)))) {}

  void Sign(grpc::ClientContext& context) const {
    if (!token_.empty()) context.AddMetadata("authorization", "Bearer " + token_);
  }

  Stub& stub() { return *stub_; }

  // For as long as the result exists.
  [[nodiscard]] auto CancelOnStop(grpc::ClientContext& context) const {
    return std::stop_callback(stop_, [&context] { context.TryCancel(); });
  }

  // A call that awaits a solve has no deadline: the territory's time limit bounds it.
  template <typename Request, typename Response>
  Response Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                const Request& request, bool awaits_solve = false) {
    grpc::ClientContext context;
    if (!awaits_solve) context.set_deadline(std::chrono::system_clock::now() + kAnswerTime);
    const auto cancel = CancelOnStop(context);
    Sign(context);
    Response response;
    const grpc::Status status = (stub().*method)(&context, request, &response);
    if (!status.ok()) throw ToError(status);
    return response;
  }

  ServerError ToError(const grpc::Status& status) const {
    using enum ServerError::Kind;
    const std::string& message = status.error_message();
    switch (status.error_code()) {
      case grpc::INVALID_ARGUMENT:
      case grpc::NOT_FOUND:
      case grpc::ALREADY_EXISTS:
      case grpc::OUT_OF_RANGE:
      case grpc::FAILED_PRECONDITION:
        // The server speaks of the request's field, and the user needs the option.
        return {kRefused,
                message.starts_with("name a territory") ? message + "; use --territory" : message};
      case grpc::UNAUTHENTICATED:
        return {kUnknownCaller,
                token_.empty() ? message + "; give one with --token-file FILE or $MEETPASS_TOKEN"
                               : message};
      case grpc::PERMISSION_DENIED:
        return {kDenied, message};
      case grpc::OK:
        return {kLost, fmt::format("the server at {} ended the stream", address_)};
      case grpc::UNAVAILABLE:
      case grpc::CANCELLED:
      case grpc::DEADLINE_EXCEEDED:
        return {kLost, fmt::format("lost the server at {} ({})", address_, message)};
      case grpc::RESOURCE_EXHAUSTED:
        return {kFailed, fmt::format("the server at {} refused: {}", address_, message)};
      case grpc::UNIMPLEMENTED:
        return {kFailed, fmt::format("the server at {} does not know this call; is it a "
                                     "meetpass-server, and as new as this program?",
                                     address_)};
      default:
        return {kFailed, fmt::format("the server at {} failed: {}", address_, message)};
    }
  }

 private:
  std::string address_;
  std::stop_token stop_;
  std::string token_;
  std::unique_ptr<Stub> stub_;
};

Connection::Connection(const Address& address, std::stop_token stop)
    : channel_(std::make_unique<Channel>(address, std::move(stop))) {}

Connection::~Connection() = default;

v1::PutTimetableResponse Connection::Call(const v1::PutTimetableRequest& request) {
  return channel_->Call(&Stub::PutTimetable, request, /*awaits_solve=*/true);
}

v1::GetTimetableResponse Connection::Call(const v1::GetTimetableRequest& request) {
  return channel_->Call(&Stub::GetTimetable, request);
}

v1::ReportEventResponse Connection::Call(const v1::ReportEventRequest& request) {
  return channel_->Call(&Stub::ReportEvent, request, /*awaits_solve=*/request.wait());
}

v1::GetScheduleResponse Connection::Call(const v1::GetScheduleRequest& request) {
  return channel_->Call(&Stub::GetSchedule, request);
}

v1::ListTerritoriesResponse Connection::Call(const v1::ListTerritoriesRequest& request) {
  return channel_->Call(&Stub::ListTerritories, request);
}

v1::DeleteTerritoryResponse Connection::Call(const v1::DeleteTerritoryRequest& request) {
  return channel_->Call(&Stub::DeleteTerritory, request);
}

v1::GetSettingsResponse Connection::Call(const v1::GetSettingsRequest& request) {
  return channel_->Call(&Stub::GetSettings, request);
}

v1::UpdateSettingsResponse Connection::Call(const v1::UpdateSettingsRequest& request) {
  return channel_->Call(&Stub::UpdateSettings, request, /*awaits_solve=*/request.wait());
}

v1::WhatIfResponse Connection::Call(const v1::WhatIfRequest& request) {
  return channel_->Call(&Stub::WhatIf, request, /*awaits_solve=*/true);
}

v1::ListDaysResponse Connection::Call(const v1::ListDaysRequest& request) {
  return channel_->Call(&Stub::ListDays, request);
}

v1::ListEventsResponse Connection::Call(const v1::ListEventsRequest& request) {
  return channel_->Call(&Stub::ListEvents, request);
}

v1::GetIdentityResponse Connection::Call(const v1::GetIdentityRequest& request) {
  return channel_->Call(&Stub::GetIdentity, request);
}

void Connection::Watch(v1::WatchScheduleRequest request,
                       const std::function<void(const v1::WatchScheduleResponse&)>& on_message) {
  if (!request.has_heartbeat()) request.mutable_heartbeat()->set_seconds(kHeartbeat.count());
  const std::chrono::seconds patience(kMostMissedHeartbeats * request.heartbeat().seconds());
  grpc::ClientContext context;
  const auto cancel = channel_->CancelOnStop(context);
  channel_->Sign(context);
  Watchdog watchdog([&] { context.TryCancel(); });
  watchdog.Arm(kAnswerTime);  // The first message can be large.
  const auto stream = channel_->stub().WatchSchedule(&context, request);
  try {
    for (v1::WatchScheduleResponse message; stream->Read(&message); watchdog.Arm(patience)) {
      watchdog.Disarm();
      if (!message.heartbeat()) on_message(message);
    }
  } catch (...) {
    context.TryCancel();
    throw;
  }
  const grpc::Status status = stream->Finish();
  throw channel_->ToError(
      watchdog.has_acted() ? grpc::Status(grpc::UNAVAILABLE, "no heartbeat came") : status);
}

void Connection::Backup(const std::function<void(std::string_view)>& on_chunk) {
  grpc::ClientContext context;
  channel_->Sign(context);
  const auto cancel = channel_->CancelOnStop(context);
  const auto stream = channel_->stub().Backup(&context, {});
  std::uint64_t received = 0;
  std::uint64_t size = 0;
  try {
    for (v1::BackupResponse message; stream->Read(&message);) {
      on_chunk(message.chunk());
      received += message.chunk().size();
      size = message.size();
    }
  } catch (...) {
    context.TryCancel();
    throw;
  }
  const grpc::Status status = stream->Finish();
  if (!status.ok() || received == 0 || received != size) throw channel_->ToError(status);
}

rail::Timetable Connection::FetchTimetable(const std::string& territory) {
  v1::GetTimetableRequest request;
  request.set_territory(territory);
  return translation::ToTimetable(Call(request).timetable());
}

}  // namespace meetpass::client
