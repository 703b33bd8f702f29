#pragma once

#include <memory>
#include <optional>
#include <string>

#include "meetpass/v1/service.pb.h"

namespace meetpass::test {

// One call of any kind. A status reads "OK" or "NOT_FOUND: the message".
class Stream {
 public:
  struct State;
  explicit Stream(std::unique_ptr<State> state);
  ~Stream();

  void Write(const google::protobuf::Message& request);
  void EndWrites();
  // Nothing once the call has ended.
  std::optional<std::string> ReadBytes();
  template <typename Response>
  std::optional<Response> Read() {
    const auto bytes = ReadBytes();
    Response response;
    return bytes && response.ParseFromString(*bytes) ? std::optional(response) : std::nullopt;
  }
  // Skips what is left to read.
  std::string Finish();

 private:
  std::unique_ptr<State> state_;
};

// A gRPC client that knows no service, and keeps gRPC's headers out of the tests. Its window is
// small, so a stream that is not read soon stalls.
class Caller {
 public:
  // Connects, or throws. `authorization` is the value of that header, if there is to be one.
  explicit Caller(const std::string& address, std::string authorization = "");
  ~Caller();

  // `method` is a whole path, or just the name of one of the rescheduling service's.
  Stream Open(const std::string& method) const;
  std::unique_ptr<Stream> Send(const std::string& method,
                               const google::protobuf::Message& request) const;

  // Makes a unary call for its status.
  std::string Status(const std::string& method, const google::protobuf::Message& request) const {
    return Send(method, request)->Finish();
  }
  // Makes a unary call for its response. Throws if it fails.
  template <typename Response>
  Response Call(const std::string& method, const google::protobuf::Message& request) const {
    const auto stream = Send(method, request);
    const auto response = stream->Read<Response>();
    if (const std::string status = stream->Finish(); !response) throw std::runtime_error(status);
    return *response;
  }

  v1::PutTimetableResponse Put(const v1::Timetable& timetable, bool replace = false) const;
  v1::ReportEventResponse Report(const v1::Event& event, bool wait = true) const;
  v1::Schedule Schedule() const;
  std::unique_ptr<Stream> Watch(std::uint64_t after_revision = 0) const;

 private:
  struct State;
  std::unique_ptr<Stream::State> Start(const std::string& method) const;

  std::unique_ptr<State> state_;
};

}  // namespace meetpass::test
