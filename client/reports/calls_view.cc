#include "client/reports/calls_view.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "client/import/tables/cell.h"

namespace meetpass::client {
namespace {

using tables::TextCell;

bool IsCall(const RunMovement& movement) {
  return movement.segment->kind == rail::SegmentKind::kStation;
}

std::string Remark(const TrainRun& run, const RunMovement& call, bool is_last) {
  if (is_last && run.status == v1::TRAIN_STATUS_CUT_SHORT) return "cut short";
  if (is_last && run.status == v1::TRAIN_STATUS_STRANDED) return "stranded";
  if (call.diverted) return "diverted";
  return run.extra ? "extra" : "";
}

// Neither a leg nor an extra train is in the timetable.
std::string AgainstTimetable(const TrainRun& run, const RunMovement& call) {
  if (run.extra || call.diverted) return ",,,,";
  return fmt::format("{},{},{},{},{}", rail::FormatClockTime(call.timetabled_start),
                     rail::FormatClockTime(call.timetabled_end), TextCell(call.timetabled_track),
                     call.start - call.timetabled_start, call.end - call.timetabled_end);
}

}  // namespace

bool HasCalls(const TrainRun& run) { return std::ranges::any_of(run.movements, IsCall); }

std::string FormatCalls(const rail::Timetable& timetable, std::span<const TrainRun> runs) {
  std::unordered_map<std::string, int> namesakes;
  for (const rail::Segment& segment : timetable.segments) {
    if (segment.kind == rail::SegmentKind::kStation)
      ++namesakes[absl::AsciiStrToLower(segment.label())];
  }
  std::string csv =
      "train,station,arrival,departure,track,timetabled_arrival,timetabled_departure,"
      "timetabled_track,arrival_delay_s,departure_delay_s,remark\n";
  for (const TrainRun& run : runs) {
    std::vector<RunMovement> calls;
    std::ranges::copy_if(run.movements, std::back_inserter(calls), IsCall);
    for (const RunMovement& call : calls) {
      const std::string& label = call.segment->label();
      const bool is_ambiguous = namesakes[absl::AsciiStrToLower(label)] > 1;
      csv += fmt::format("{},{},{},{},{},{},{}\n", TextCell(run.id),
                         TextCell(is_ambiguous ? Place(*call.segment) : label),
                         rail::FormatClockTime(call.start), rail::FormatClockTime(call.end),
                         TextCell(call.track), AgainstTimetable(run, call),
                         Remark(run, call, &call == &calls.back()));
    }
  }
  return csv;
}

}  // namespace meetpass::client
