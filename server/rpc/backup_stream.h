#pragma once

#include <grpcpp/support/server_callback.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>

#include "meetpass/v1/service.pb.h"
#include "server/rpc/capacity.h"
#include "server/rpc/status.h"
#include "server/territory/maintenance.h"

namespace meetpass::server {

// One Backup call: copy the database, then send the copy a chunk at a time. It owns itself.
class BackupStream final : public grpc::ServerWriteReactor<grpc::ByteBuffer> {
 public:
  // If `admit` throws, that is the answer.
  static BackupStream* Start(Maintenance& maintenance,
                             const std::function<Capacity::Ticket()>& admit) {
    auto* const stream = new BackupStream(maintenance);
    try {
      stream->ticket_ = admit();
      stream->PostNext();
    } catch (const std::exception&) {
      stream->Finish(CurrentExceptionStatus("Backup"));
    }
    return stream;
  }

 private:
  static constexpr std::uint64_t kChunkBytes = 1 << 20;

  explicit BackupStream(Maintenance& maintenance) : maintenance_(maintenance) {}

  void PostNext() {
    maintenance_.PostBackup([this] {
      try {
        SendNext();
      } catch (const std::exception&) {
        Finish(CurrentExceptionStatus("Backup"));
      }
    });
  }

  void SendNext() {
    if (!copy_.bytes) copy_ = maintenance_.MakeBackup([this] { return !cancelled_; });
    if (sent_ == copy_.size) {
      spdlog::info("a backup of {} bytes was sent", sent_);
      return Finish(grpc::Status::OK);
    }
    v1::BackupResponse response;
    std::string& chunk = *response.mutable_chunk();
    chunk.resize(std::min(kChunkBytes, copy_.size - sent_));
    if (!copy_.bytes->read(chunk.data(), std::ssize(chunk))) {
      throw StorageError("cannot read the backup");
    }
    sent_ += chunk.size();
    response.set_size(copy_.size);
    bytes_ = ToBytes(response);
    StartWrite(&bytes_);
  }

  void OnWriteDone(bool ok) override { ok ? PostNext() : Finish(grpc::Status::CANCELLED); }
  void OnCancel() override { cancelled_ = true; }
  void OnDone() override { delete this; }

  Maintenance& maintenance_;
  std::atomic<bool> cancelled_ = false;
  StoreCopy copy_;
  std::uint64_t sent_ = 0;
  Capacity::Ticket ticket_;
  grpc::ByteBuffer bytes_;
};

}  // namespace meetpass::server
