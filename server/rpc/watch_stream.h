#pragma once

#include <grpcpp/support/server_callback.h>

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "meetpass/v1/service.pb.h"
#include "server/rpc/capacity.h"
#include "server/rpc/status.h"
#include "server/territory/territory.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {

// One WatchSchedule call. It has one write in flight and remembers only the newest publication, so
// a slow subscriber costs a fixed amount and skips what it missed.
class WatchStream final : public grpc::ServerWriteReactor<grpc::ByteBuffer>, public Subscriber {
 public:
  // The stream owns itself until the call is done. If `find` throws, that is the answer.
  static WatchStream* Start(
      Capacity& capacity, const grpc::ByteBuffer& bytes,
      const std::function<std::shared_ptr<Territory>(const std::string&)>& find) {
    const auto stream = std::make_shared<WatchStream>();
    stream->self_ = stream;
    try {
      v1::WatchScheduleRequest request;
      stream->ticket_ = capacity.Admit("WatchSchedule", bytes, request);
      stream->after_revision_ = request.after_revision();
      stream->heartbeat_ = HeartbeatOf(request);
      stream->territory_ = find(request.territory());
    } catch (const std::exception&) {
      stream->EndWith(CurrentExceptionStatus("WatchSchedule"));
      return stream.get();
    }
    stream->StartSendInitialMetadata();
    stream->territory_->subscribers().Subscribe(stream);
    return stream.get();
  }

  void Offer(const std::shared_ptr<const Publication>& publication) override {
    std::unique_lock lock(mutex_);
    if (newest_ && newest_->revision() >= publication->revision()) return;
    newest_ = publication;
    // A new day goes out whole, so a stalled subscriber need not keep the old one in memory.
    if (sent_ && sent_->content().coverage.day != newest_->content().coverage.day) sent_.reset();
    Advance(std::move(lock));
  }

  void End(const Refusal& reason) override { EndWith(ToStatus(reason)); }

  void Tick(std::chrono::milliseconds interval) override {
    std::unique_lock lock(mutex_);
    if (!heartbeat_ || writing_ || end_ || Clock::now() + interval < last_write_ + *heartbeat_)
      return;
    writing_ = true;
    lock.unlock();
    v1::WatchScheduleResponse beat;
    beat.set_heartbeat(true);
    update_ = ToBytes(beat);
    StartWrite(&update_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  static std::optional<std::chrono::seconds> HeartbeatOf(const v1::WatchScheduleRequest& request) {
    if (!request.has_heartbeat()) return std::nullopt;
    const std::chrono::seconds interval(request.heartbeat().seconds());
    if (interval.count() < 1 || interval.count() > rail::kHour) {
      throw rail::InputError(R"("heartbeat" must be from 1s to 3600s, or be left out)");
    }
    return interval;
  }

  void OnWriteDone(bool ok) override {
    std::unique_lock lock(mutex_);
    writing_ = false;
    last_write_ = Clock::now();
    update_.Clear();
    if (!ok) end_ = grpc::Status::CANCELLED;
    Advance(std::move(lock));
  }

  void OnCancel() override { EndWith(grpc::Status::CANCELLED); }

  void OnDone() override {
    const auto self = std::move(self_);
    ticket_ = {};
    if (territory_) territory_->subscribers().Unsubscribe(self);
  }

  void EndWith(const grpc::Status& status) {
    std::unique_lock lock(mutex_);
    if (!end_) end_ = status;
    Advance(std::move(lock));
  }

  // Starts the next operation, if there is one and none is in flight. That happens outside the
  // lock: `writing_` and `finished_` keep everyone else from starting another.
  void Advance(std::unique_lock<std::mutex> lock) {
    if (writing_ || finished_) return;
    const bool cancelled = end_ && end_->error_code() == grpc::CANCELLED;
    const bool has_news = newest_ != sent_ && newest_->revision() != after_revision_;
    if (has_news && !cancelled) {
      writing_ = true;
      after_revision_ = 0;
      const auto next = newest_;
      const auto held = std::exchange(sent_, next);
      lock.unlock();
      update_ = ToBytes(*next->UpdateFrom(held.get()));
      StartWrite(&update_);
    } else if (end_) {
      finished_ = true;
      const grpc::Status status = *end_;
      lock.unlock();
      Finish(status);
    }
  }

  std::shared_ptr<WatchStream> self_;
  Capacity::Ticket ticket_;
  std::shared_ptr<Territory> territory_;
  std::optional<std::chrono::seconds> heartbeat_;

  std::mutex mutex_;
  Clock::time_point last_write_ = Clock::now();
  std::uint64_t after_revision_ = 0;  // What the caller had, until it is sent something.
  std::shared_ptr<const Publication> newest_;
  std::shared_ptr<const Publication> sent_;
  grpc::ByteBuffer update_;
  std::optional<grpc::Status> end_;
  bool writing_ = false;
  bool finished_ = false;
};

}  // namespace meetpass::server
