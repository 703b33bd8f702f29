#include "server/rpc/capacity.h"

#include <fmt/format.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <algorithm>

#include "solver/rail/input_error.h"

namespace meetpass::server {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;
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

[[noreturn]] void RefuseMalformed(const Descriptor& type) {
  throw rail::InputError(fmt::format(
      "the request is not a {}: it is cut short, of another type, or has text that is not UTF-8",
      type.full_name()));
}

// About how much memory the request would take once parsed.
std::int64_t WeighRequest(grpc::ByteBuffer bytes, const Descriptor& type, std::int64_t most_bytes) {
  if (!bytes.Valid()) RefuseMalformed(type);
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

void Parse(grpc::ByteBuffer bytes, google::protobuf::Message& request) {
  grpc::ProtoBufferReader reader(&bytes);
  if (!request.ParseFromZeroCopyStream(&reader)) RefuseMalformed(*request.GetDescriptor());
}

}  // namespace

std::shared_ptr<void> Capacity::Room::Take(std::int64_t amount) {
  {
    const std::lock_guard lock(mutex_);
    if (amount > left_) throw Refusal(full_);
    left_ -= amount;
  }
  return {this, [amount](Room* room) {
            const std::lock_guard lock(room->mutex_);
            room->left_ += amount;
          }};
}

Capacity::Capacity(const Limits& limits)
    : most_bytes_(limits.message_mib * kMebibyte),
      subscribers_(limits.subscribers,
                   Refusal::PastLimit(fmt::format("{} subscriptions are open", limits.subscribers),
                                      "--max-subscribers", "end one first")),
      calls_(limits.calls, Refusal::PastLimit(fmt::format("{} calls are open", limits.calls),
                                              "--max-calls", "ask again shortly")),
      backups_(kMostBackups,
               {Refusal::Code::kResourceExhausted,
                fmt::format("{} backups are running, which is the limit", kMostBackups)}),
      memory_(kMostGrowth * most_bytes_,
              Refusal::PastLimit("other large requests fill the memory for them",
                                 "--max-message-mib", "ask again shortly")) {}

Capacity::Ticket Capacity::Admit(std::string_view rpc) {
  return {.place = (rpc == "WatchSchedule" ? subscribers_
                    : rpc == "Backup"      ? backups_
                                           : calls_)
                       .Take(1)};
}

Capacity::Ticket Capacity::Admit(std::string_view rpc, const grpc::ByteBuffer& bytes,
                                 google::protobuf::Message& request) {
  Ticket ticket = Admit(rpc);
  const std::int64_t most =
      rpc == "PutTimetable" ? most_bytes_ : std::min(most_bytes_, kSmallRequestBytes);
  const std::int64_t weight = WeighRequest(bytes, *request.GetDescriptor(), most);
  if (weight > kLightRequest) ticket.memory = memory_.Take(weight);
  Parse(bytes, request);
  return ticket;
}

void ParseSmallRequest(const grpc::ByteBuffer& bytes, google::protobuf::Message& request) {
  WeighRequest(bytes, *request.GetDescriptor(), kSmallRequestBytes);
  Parse(bytes, request);
}

grpc::ByteBuffer ToBytes(const google::protobuf::Message& response) {
  const grpc::Slice slice(response.ByteSizeLong());
  // A slice that has just been made is not shared yet.
  response.SerializeWithCachedSizesToArray(const_cast<std::uint8_t*>(slice.begin()));
  return {&slice, 1};
}

}  // namespace meetpass::server
