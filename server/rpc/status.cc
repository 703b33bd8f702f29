#include "server/rpc/status.h"

#include <absl/status/status.h>
#include <spdlog/spdlog.h>

#include <mutex>
#include <new>
#include <string>

#include "server/storage/store.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {
namespace {

// Clients drop a status whose trailers pass 8 KiB, and a byte may take three on the wire.
constexpr size_t kMaxMessageBytes = 2000;

std::mutex refusals_mutex;
RefusalCounts refusals;

grpc::Status MakeStatus(grpc::StatusCode code, std::string message) {
  if (message.size() > kMaxMessageBytes) {
    size_t end = kMaxMessageBytes;
    while (end > 0 && (message[end] & 0xC0) == 0x80) --end;  // Not inside a UTF-8 character.
    message.replace(end, std::string::npos, "...");
  }
  return {code, message};
}

grpc::StatusCode ToStatusCode(Refusal::Code code) {
  switch (code) {
    case Refusal::Code::kAborted:
      return grpc::ABORTED;
    case Refusal::Code::kAlreadyExists:
      return grpc::ALREADY_EXISTS;
    case Refusal::Code::kFailedPrecondition:
      return grpc::FAILED_PRECONDITION;
    case Refusal::Code::kNotFound:
      return grpc::NOT_FOUND;
    case Refusal::Code::kPermissionDenied:
      return grpc::PERMISSION_DENIED;
    case Refusal::Code::kUnauthenticated:
      return grpc::UNAUTHENTICATED;
    case Refusal::Code::kResourceExhausted:
      return grpc::RESOURCE_EXHAUSTED;
    case Refusal::Code::kUnavailable:
      return grpc::UNAVAILABLE;
    case Refusal::Code::kInternal:
      break;
  }
  return grpc::INTERNAL;
}

grpc::StatusCode ToStatusCode(rail::InputError::Kind kind) {
  switch (kind) {
    case rail::InputError::Kind::kNotFound:
      return grpc::NOT_FOUND;
    case rail::InputError::Kind::kClash:
      return grpc::FAILED_PRECONDITION;
    case rail::InputError::Kind::kInvalid:
      break;
  }
  return grpc::INVALID_ARGUMENT;
}

}  // namespace

grpc::Status ToStatus(const Refusal& refusal, std::string_view preface) {
  return MakeStatus(ToStatusCode(refusal.code()), std::string(preface) + refusal.what());
}

grpc::Status CurrentExceptionStatus(std::string_view rpc) {
  grpc::Status status;
  auto level = spdlog::level::err;
  try {
    throw;
  } catch (const rail::VettingTimeout& error) {
    status = MakeStatus(grpc::RESOURCE_EXHAUSTED, error.what());
    level = spdlog::level::warn;
  } catch (const rail::InputError& error) {
    status = MakeStatus(ToStatusCode(error.kind()), error.what());
    level = spdlog::level::warn;
  } catch (const Refusal& refusal) {
    status = ToStatus(refusal);
    level = spdlog::level::warn;
  } catch (const StorageError& error) {
    status = MakeStatus(grpc::UNAVAILABLE,
                        fmt::format("{}; nothing was changed, so send it again", error.what()));
  } catch (const std::bad_alloc&) {
    status = MakeStatus(grpc::RESOURCE_EXHAUSTED, "the server is out of memory");
  } catch (const std::exception& error) {
    status = MakeStatus(grpc::INTERNAL, error.what());
  }
  spdlog::log(level, "{} refused: {}", rpc, status.error_message());
  const auto code = static_cast<absl::StatusCode>(status.error_code());
  const std::lock_guard lock(refusals_mutex);
  ++refusals[{std::string(rpc), absl::StatusCodeToString(code)}];
  return status;
}

RefusalCounts CountRefusals() {
  const std::lock_guard lock(refusals_mutex);
  return refusals;
}

}  // namespace meetpass::server
