#include "tests/support/caller.h"

#include <absl/status/status.h>
#include <grpcpp/generic/generic_stub.h>

#include "tests/support/channel.h"
#include "tests/support/eventually.h"

namespace meetpass::test {

struct Stream::State {
  // Waits for the one operation in flight.
  bool Await() {
    void* tag = nullptr;
    bool ok = false;
    return queue.Next(&tag, &ok) && ok;
  }

  grpc::CompletionQueue queue;
  grpc::ClientContext context;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> call;
  bool ended = false;
  std::optional<std::string> status;
};

Stream::Stream(std::unique_ptr<State> state) : state_(std::move(state)) {}

Stream::~Stream() {
  state_->context.TryCancel();
  Finish();
  state_->queue.Shutdown();
  state_->Await();
}

void Stream::Write(const google::protobuf::Message& request) {
  if (state_->ended) return;
  const grpc::Slice bytes(request.SerializeAsString());
  state_->call->Write(grpc::ByteBuffer(&bytes, 1), this);
  state_->Await();
}

void Stream::EndWrites() {
  if (state_->ended) return;
  state_->call->WritesDone(this);
  state_->Await();
}

std::optional<std::string> Stream::ReadBytes() {
  if (state_->ended) return std::nullopt;
  grpc::ByteBuffer buffer;
  state_->call->Read(&buffer, this);
  state_->ended = !state_->Await();
  grpc::Slice bytes;
  if (state_->ended || !buffer.DumpToSingleSlice(&bytes).ok()) return std::nullopt;
  return std::string(bytes.begin(), bytes.end());
}

std::string Stream::Finish() {
  if (!state_->status) {
    while (ReadBytes()) continue;
    grpc::Status status;
    state_->call->Finish(&status, this);
    state_->Await();
    state_->status = absl::StatusCodeToString(static_cast<absl::StatusCode>(status.error_code())) +
                     (status.ok() ? "" : ": " + status.error_message());
  }
  return *state_->status;
}

struct Caller::State {
  grpc::GenericStub stub;
  std::string authorization;
};

Caller::Caller(const std::string& address, std::string authorization) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  arguments.SetMaxReceiveMessageSize(-1);
  state_ = std::make_unique<State>(
      State{grpc::GenericStub(Connect(address, arguments)), std::move(authorization)});
}

Caller::~Caller() = default;

std::unique_ptr<Stream::State> Caller::Start(const std::string& method) const {
  auto stream = std::make_unique<Stream::State>();
  stream->context.set_deadline(std::chrono::system_clock::now() + kPatience);
  if (!state_->authorization.empty()) {
    stream->context.AddMetadata("authorization", state_->authorization);
  }
  stream->call = state_->stub.PrepareCall(
      &stream->context,
      method.starts_with('/') ? method : "/meetpass.v1.ReschedulingService/" + method,
      &stream->queue);
  stream->call->StartCall(stream.get());
  stream->ended = !stream->Await();
  return stream;
}

Stream Caller::Open(const std::string& method) const { return Stream(Start(method)); }

std::unique_ptr<Stream> Caller::Send(const std::string& method,
                                     const google::protobuf::Message& request) const {
  auto stream = std::make_unique<Stream>(Start(method));
  stream->Write(request);
  stream->EndWrites();
  return stream;
}

v1::PutTimetableResponse Caller::Put(const v1::Timetable& timetable, bool replace) const {
  v1::PutTimetableRequest request;
  *request.mutable_timetable() = timetable;
  request.set_replace(replace);
  return Call<v1::PutTimetableResponse>("PutTimetable", request);
}

v1::ReportEventResponse Caller::Report(const v1::Event& event, bool wait) const {
  v1::ReportEventRequest request;
  *request.mutable_event() = event;
  request.set_wait(wait);
  return Call<v1::ReportEventResponse>("ReportEvent", request);
}

v1::Schedule Caller::Schedule() const {
  return Call<v1::GetScheduleResponse>("GetSchedule", v1::GetScheduleRequest()).schedule();
}

std::unique_ptr<Stream> Caller::Watch(std::uint64_t after_revision) const {
  v1::WatchScheduleRequest request;
  request.set_after_revision(after_revision);
  return Send("WatchSchedule", request);
}

}  // namespace meetpass::test
