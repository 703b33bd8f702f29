#include "server/storage/train_codec.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "server/storage/store.h"
#include "solver/rail/routes.h"

namespace meetpass::server {
namespace {

namespace io = google::protobuf::io;

constexpr std::uint64_t kGainLimit = std::uint64_t{1} << 40;  // Keeps the sums from overflowing.

std::uint64_t Zigzag(rail::Seconds gain) { return gain < 0 ? -2 * gain - 1 : 2 * gain; }
rail::Seconds Unzigzag(std::uint64_t code) {
  const auto half = static_cast<rail::Seconds>(code / 2);
  return code % 2 == 0 ? half : -half - 1;
}

std::uint64_t ReadBelow(io::CodedInputStream& in, std::uint64_t limit) {
  std::uint64_t value = 0;
  if (!in.ReadVarint64(&value) || value >= limit) {
    throw StorageError("a stored schedule does not fit its timetable");
  }
  return value;
}

void WriteMarks(const rail::ScheduledTrain& train, io::CodedOutputStream& out) {
  out.WriteVarint64(train.bases.size());
  out.WriteVarint64(std::ranges::count(train.bases, rail::Basis::kReported));
  for (size_t move = 0; move < train.bases.size(); ++move) {
    if (train.bases[move] == rail::Basis::kReported) out.WriteVarint64(move);
  }
  out.WriteVarint64(train.on_unknown_track.size());
  for (const rail::MovementIndex movement : train.on_unknown_track) out.WriteVarint64(movement);
}

void ReadMarks(io::CodedInputStream& in, rail::ScheduledTrain& train) {
  train.bases.assign(ReadBelow(in, train.times.size() + 1), rail::Basis::kPresumed);
  for (auto left = ReadBelow(in, train.bases.size() + 1); left > 0; --left)
    train.bases[ReadBelow(in, train.bases.size())] = rail::Basis::kReported;
  for (auto left = ReadBelow(in, train.tracks.size() + 1); left > 0; --left)
    train.on_unknown_track.push_back(static_cast<int>(ReadBelow(in, train.tracks.size())));
}

}  // namespace

std::string EncodeTrains(const rail::Timetable& timetable, const Trains& trains,
                         std::span<const rail::TrainIndex> which) {
  std::string bytes;
  {
    io::StringOutputStream stream(&bytes);
    io::CodedOutputStream out(&stream);
    for (const rail::TrainIndex index : which) {
      const auto& movements = timetable.trains[index].movements;
      const rail::ScheduledTrain& train = *trains[index];
      rail::Seconds delay = 0;
      const auto write_delay = [&](rail::Seconds next) {
        out.WriteVarint64(Zigzag(next - std::exchange(delay, next)));
      };
      out.WriteVarint64(index);
      if (!timetable.trains[index].diversions.empty()) out.WriteVarint64(train.route);
      const size_t run = train.tracks.size();
      const bool marked = !train.bases.empty() || !train.on_unknown_track.empty();
      out.WriteVarint64(2 * (run + (marked ? movements.size() + 1 : 0)) + (train.stranded ? 1 : 0));
      for (size_t i = 0; i < run; ++i) {
        out.WriteVarint64(train.tracks[i]);
        write_delay(train.times[i] - movements[i].start);
      }
      if (run > 0) write_delay(train.times.back() - movements[run - 1].end);
      if (marked) WriteMarks(train, out);
    }
  }
  return bytes;
}

Trains DecodeTrains(const rail::Timetable& timetable, const std::string& bytes, Trains trains) {
  io::CodedInputStream in(reinterpret_cast<const std::uint8_t*>(bytes.data()),
                          static_cast<int>(bytes.size()));
  while (in.CurrentPosition() < std::ssize(bytes)) {
    const size_t index = ReadBelow(in, timetable.trains.size());
    auto train = std::make_shared<rail::ScheduledTrain>();
    const rail::Train& given = timetable.trains[index];
    std::optional<rail::Train> routed;
    if (!given.diversions.empty()) {
      train->route = static_cast<rail::Route>(ReadBelow(in, given.diversions.size() + 1));
      routed = rail::OnRoute(given, train->route);
    }
    const std::span<const rail::Movement> route = (routed ? *routed : given).movements;
    const size_t shape = ReadBelow(in, 4 * (route.size() + 1));
    const auto movements = route.first(shape / 2 % (route.size() + 1));
    train->stranded = shape % 2 == 1;
    rail::Seconds delay = 0;
    const auto read_delay = [&] { return delay += Unzigzag(ReadBelow(in, kGainLimit)); };
    for (const rail::Movement& movement : movements) {
      const size_t tracks = timetable.segments[movement.segment].tracks.size();
      train->tracks.push_back(static_cast<rail::TrackIndex>(ReadBelow(in, tracks)));
      train->times.push_back(movement.start + read_delay());
    }
    if (!movements.empty()) train->times.push_back(movements.back().end + read_delay());
    if (shape / 2 > route.size()) ReadMarks(in, *train);
    trains[index] = std::move(train);
  }
  return trains;
}

bool Fits(const rail::Timetable& timetable, const rail::Train& train,
          const rail::ScheduledTrain& scheduled) {
  if (scheduled.tracks.size() > train.movements.size()) return false;
  for (size_t i = 0; i < scheduled.tracks.size(); ++i) {
    const rail::Segment& segment = timetable.segments[train.movements[i].segment];
    if (scheduled.tracks[i] >= std::ssize(segment.tracks)) return false;
  }
  return true;
}

}  // namespace meetpass::server
