#include "server/rpc/request_size.h"

#include <fmt/format.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include "server/territory/refusal.h"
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

}  // namespace meetpass::server
