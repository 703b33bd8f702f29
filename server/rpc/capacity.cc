#include "server/rpc/capacity.h"

#include <fmt/format.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>
#include <grpc/byte_buffer.h>
#include <grpcpp/impl/codegen/server_callback_handlers.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/server_context.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "meetpass/v1/service.pb.h"
#include "server/rpc/status.h"
#include "server/territory/refusal.h"
#include "solver/rail/input_error.h"

// gRPC parses a request before a handler or an interceptor hears of it. So this stands where the
// generated code does, and uses the same internal classes.
namespace meetpass::server {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;
using google::protobuf::MethodDescriptor;
using grpc::internal::MethodHandler;
using grpc::internal::RpcMethod;

using Wire = google::protobuf::internal::WireFormatLite;

// With what the allocator adds.
constexpr std::int64_t kObjectBytes = 48;
constexpr std::int64_t kFieldBytes = 16;

// Adds a message's weight, and stops once the sum is past `most`. False if it is malformed. The
// API's types do not nest in themselves, which bounds the depth.
bool Weigh(google::protobuf::io::CodedInputStream& in, const Descriptor& type, std::int64_t most,
           std::int64_t& weight) {
  weight += kFieldBytes * type.field_count();
  while (weight <= most) {
    const std::uint32_t tag = in.ReadTag();
    if (tag == 0) return in.ConsumedEntireMessage();
    const FieldDescriptor* field = type.FindFieldByNumber(Wire::GetTagFieldNumber(tag));
    if (Wire::GetTagWireType(tag) != Wire::WIRETYPE_LENGTH_DELIMITED) {
      // Even a known field is kept as an unknown one if its wire type is wrong.
      weight += 2 * kFieldBytes;
      if (Wire::GetTagWireType(tag) == Wire::WIRETYPE_START_GROUP || !Wire::SkipField(&in, tag)) {
        return false;
      }
      continue;
    }
    int length = 0;
    if (!in.ReadVarintSizeAsInt(&length) || length > in.BytesUntilLimit()) return false;
    weight += kObjectBytes;
    if (field == nullptr || field->message_type() == nullptr) {
      weight += length;
      if (!in.Skip(length)) return false;
      continue;
    }
    const auto outer = in.PushLimit(length);
    if (!Weigh(in, *field->message_type(), most, weight)) return false;
    in.PopLimit(outer);
  }
  return true;
}

constexpr int kMostBackups = 2;
// A request up to this weight is admitted even while large ones fill the memory for requests.
constexpr std::int64_t kLightRequest = 16 << 10;

// An amount that open calls share. Thread-safe.
class Room {
 public:
  Room(std::int64_t size, std::function<Refusal()> full) : left_(size), full_(std::move(full)) {}

  // The amount is given back when the result goes. Throws Refusal.
  std::shared_ptr<void> Take(std::int64_t amount) {
    {
      const std::lock_guard lock(mutex_);
      if (amount > left_) throw full_();
      left_ -= amount;
    }
    return {this, [amount](Room* room) {
              const std::lock_guard lock(room->mutex_);
              room->left_ += amount;
            }};
  }

 private:
  std::mutex mutex_;
  std::int64_t left_;
  const std::function<Refusal()> full_;
};

class Rejection final : public grpc::ServerWriteReactor<grpc::ByteBuffer> {
 public:
  explicit Rejection(const grpc::Status& status) { Finish(status); }

 private:
  void OnDone() override { delete this; }
};

grpc::ByteBuffer Share(const grpc_byte_buffer& bytes) {
  const grpc_slice_buffer& source = bytes.data.raw.slice_buffer;
  std::vector<grpc::Slice> slices;
  for (size_t i = 0; i < source.count; ++i) {
    slices.emplace_back(source.slices[i], grpc::Slice::ADD_REF);
  }
  return {slices.data(), slices.size()};
}

class BoundedHandler final : public MethodHandler {
 public:
  BoundedHandler(const MethodDescriptor& method, MethodHandler& inner, std::int64_t most_bytes,
                 Room& places, Room& memory)
      : method_(method), inner_(inner), most_bytes_(most_bytes), places_(places), memory_(memory) {}

  // gRPC calls RunHandler next, whatever the status.
  void* Deserialize(grpc_call* call, grpc_byte_buffer* request, grpc::Status* status,
                    void** data) override {
    std::unique_ptr<grpc_byte_buffer, decltype(&grpc_byte_buffer_destroy)> owned(
        request, grpc_byte_buffer_destroy);
    try {
      auto ticket = std::make_unique<Ticket>(Ticket{.place = places_.Take(1)});
      if (request == nullptr) RefuseMalformed(*method_.input_type());
      grpc::ByteBuffer bytes = Share(*request);
      const std::int64_t weight = WeighRequest(bytes, *method_.input_type(), most_bytes_);
      if (weight > kLightRequest) ticket->memory = memory_.Take(weight);
      void* const parsed = inner_.Deserialize(call, owned.release(), status, &ticket->inner_data);
      if (!status->ok()) {
        // What a unary handler has half parsed, only its RunHandler would free.
        if (auto* messages = static_cast<grpc::RpcAllocatorState*>(ticket->inner_data)) {
          std::destroy_at(messages);
        }
        RefuseMalformed(*method_.input_type());
      }
      *data = ticket.release();
      return parsed;
    } catch (const std::exception&) {
      *status = CurrentExceptionStatus(method_.name());
      return nullptr;
    }
  }

  void RunHandler(const HandlerParameter& call) override {
    if (!call.status.ok()) return Reject(call, call.status);
    std::shared_ptr<Ticket> ticket(static_cast<Ticket*>(call.internal_data));
    try {
      if (!ticket) ticket = std::make_shared<Ticket>(Ticket{.place = places_.Take(1)});
    } catch (const std::exception&) {
      return Reject(call, CurrentExceptionStatus(method_.name()));
    }
    const auto on_done = [ticket, then = call.call_requester] {
      *ticket = {};
      then();
    };
    inner_.RunHandler(
        {call.call, call.server_context, call.request, call.status, ticket->inner_data, on_done});
  }

 private:
  struct Ticket {
    std::shared_ptr<void> place;
    std::shared_ptr<void> memory;
    void* inner_data = nullptr;
  };

  static void Reject(const HandlerParameter& call, const grpc::Status& status) {
    grpc::internal::CallbackServerStreamingHandler<grpc::ByteBuffer, grpc::ByteBuffer>(
        [&](auto* /*context*/, const auto* /*request*/) { return new Rejection(status); })
        .RunHandler({call.call, call.server_context, nullptr, grpc::Status::OK, nullptr,
                     call.call_requester});
  }

  const MethodDescriptor& method_;
  MethodHandler& inner_;
  const std::int64_t most_bytes_;
  Room& places_;
  Room& memory_;
};

RpcMethod::RpcType TypeOf(const MethodDescriptor& method) {
  if (method.client_streaming()) {
    return method.server_streaming() ? RpcMethod::BIDI_STREAMING : RpcMethod::CLIENT_STREAMING;
  }
  return method.server_streaming() ? RpcMethod::SERVER_STREAMING : RpcMethod::NORMAL_RPC;
}

class Capacity final : public grpc::Service {
 public:
  Capacity(grpc::Service& inner, const Limits& limits)
      : subscribers_(limits.subscribers,
                     [most = limits.subscribers] {
                       return Refusal::PastLimit(fmt::format("{} subscriptions are open", most),
                                                 "--max-subscribers", "end one first");
                     }),
        calls_(limits.calls,
               [most = limits.calls] {
                 return Refusal::PastLimit(fmt::format("{} calls are open", most), "--max-calls",
                                           "ask again shortly");
               }),
        backups_(kMostBackups,
                 [] {
                   return Refusal(
                       Refusal::Code::kResourceExhausted,
                       fmt::format("{} backups are running, which is the limit", kMostBackups));
                 }),
        memory_(kMostGrowth * limits.message_mib * kMebibyte, [] {
          return Refusal::PastLimit("other large requests fill the memory for them",
                                    "--max-message-mib", "ask again shortly");
        }) {
    const std::int64_t large = limits.message_mib * kMebibyte;
    const auto& service = *v1::BackupRequest::descriptor()->file()->service(0);
    for (int index = 0; index < service.method_count(); ++index) {
      const MethodDescriptor& method = *service.method(index);
      const std::string& name = method.name();
      paths_.push_back(fmt::format("/{}/{}", service.full_name(), name));
      AddMethod(
          new grpc::internal::RpcServiceMethod(paths_.back().c_str(), TypeOf(method), nullptr));
      MarkMethodCallback(
          index,
          new BoundedHandler(method, *(inner.*&Capacity::GetHandler)(index),
                             name == "PutTimetable" ? large : std::min(large, kSmallRequestBytes),
                             PlacesFor(name), memory_));
    }
  }

 private:
  Room& PlacesFor(const std::string& method) {
    if (method == "WatchSchedule") return subscribers_;
    return method == "Backup" ? backups_ : calls_;
  }

  Room subscribers_;
  Room calls_;
  Room backups_;
  Room memory_;
  std::list<std::string> paths_;
};

}  // namespace

void RefuseMalformed(const Descriptor& type) {
  throw rail::InputError(fmt::format(
      "the request is not a {}: it is cut short, of another type, or has text that is not UTF-8",
      type.full_name()));
}

std::int64_t WeighRequest(grpc::ByteBuffer& bytes, const Descriptor& type,
                          std::int64_t most_bytes) {
  const auto length = static_cast<std::int64_t>(bytes.Length());
  if (length > most_bytes) {
    throw Refusal(Refusal::Code::kResourceExhausted,
                  fmt::format("the request has {} bytes; the limit for a {} is {} MiB", length,
                              type.name(), most_bytes / kMebibyte));
  }
  grpc::ProtoBufferReader reader(&bytes);
  google::protobuf::io::CodedInputStream in(&reader);
  in.PushLimit(static_cast<int>(length));
  const std::int64_t most = kMostGrowth * most_bytes;
  std::int64_t weight = 0;
  if (!Weigh(in, type, most, weight)) RefuseMalformed(type);
  if (weight > most) {
    throw Refusal(Refusal::Code::kResourceExhausted,
                  fmt::format("the request has too many items: they would take more than {} MiB of "
                              "memory, which is the limit for a {}",
                              most / kMebibyte, type.name()));
  }
  return weight;
}

void ParseSmallRequest(grpc::ByteBuffer& bytes, google::protobuf::Message& request) {
  request.Clear();
  WeighRequest(bytes, *request.GetDescriptor(), kSmallRequestBytes);
  grpc::ProtoBufferReader reader(&bytes);
  if (!request.ParseFromZeroCopyStream(&reader)) RefuseMalformed(*request.GetDescriptor());
}

std::unique_ptr<grpc::Service> WithinCapacity(grpc::Service& inner, const Limits& limits) {
  return std::make_unique<Capacity>(inner, limits);
}

}  // namespace meetpass::server
