#include "client/import/gtfs/calendar.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/import/source/calls.h"
#include "client/import/source/names.h"

namespace meetpass::importing::gtfs {
namespace {

constexpr absl::CivilDay kMonday(1, 1, 1);
constexpr int kWeek = 7;
constexpr size_t kMaxRowsOfAService = 100;

std::int32_t ToDay(absl::CivilDay date) { return static_cast<std::int32_t>(date - kMonday); }

std::int32_t ReadDay(const tables::Table& table, size_t column) {
  const std::optional<absl::CivilDay> date = ParseDate(WithoutPointZero(table.Filled(column)));
  if (!date) table.RefuseCell(column, "is not a date; write YYYYMMDD");
  return ToDay(*date);
}

}  // namespace

bool Service::RunsOn(absl::CivilDay day) const { return FirstFrom(day) == day; }

std::optional<absl::CivilDay> Service::Nearest(absl::CivilDay from, int step) const {
  const Day start = ToDay(from);
  std::optional<Day> nearest;
  const auto consider = [&](Day day) {
    if ((day - start) * step >= 0 && (!nearest || (day - *nearest) * step < 0)) nearest = day;
  };
  std::ranges::for_each(added_, consider);
  for (const Weeks& weeks : weeks_) {
    if (weeks.days.none()) continue;
    for (Day day = step > 0 ? std::max(start, weeks.first) : std::min(start, weeks.last);
         day >= weeks.first && day <= weeks.last; day += step) {
      if (!weeks.days[day % kWeek] || std::ranges::binary_search(removed_, day)) continue;
      consider(day);
      break;
    }
  }
  if (!nearest) return std::nullopt;
  return kMonday + *nearest;
}

Weekdays Service::weekdays() const {
  Weekdays days;
  for (const Weeks& weeks : weeks_) days |= weeks.days;
  for (const Day day : added_) days.set(day % kWeek);
  return days;
}

std::vector<Service> ReadServices(Feed& feed, const IdIndex& ids) {
  std::vector<Service> services(ids.size());
  Service* service = nullptr;
  const auto is_wanted = [&](std::string_view id) {
    const std::optional<int> number = ids.Find(id);
    if (number) service = &services[*number];
    return number.has_value();
  };
  if (feed.Has("calendar")) {
    enum { kService, kStart, kEnd, kFirstWeekday };
    std::vector<tables::Column> columns;
    for (const char* const name : {"service_id", "start_date", "end_date", "monday", "tuesday",
                                   "wednesday", "thursday", "friday", "saturday", "sunday"}) {
      columns.push_back({{name}, true});
    }
    tables::Table table = feed.Open("calendar", columns);
    while (table.NextWhere(kService, is_wanted)) {
      Service::Weeks weeks{.first = ReadDay(table, kStart), .last = ReadDay(table, kEnd)};
      for (int day = 0; day < kWeek; ++day) {
        weeks.days[day] = table.Integer(kFirstWeekday + day, 0, 1) == 1;
      }
      service->weeks_.push_back(weeks);
      if (service->weeks_.size() > kMaxRowsOfAService) {
        table.RefuseCell(kService, fmt::format("has more than {} rows", kMaxRowsOfAService));
      }
    }
  }
  if (feed.Has("calendar_dates")) {
    enum { kService, kDate, kException };
    tables::Table table = feed.Open(
        "calendar_dates", {{{"service_id"}, true}, {{"date"}, true}, {{"exception_type"}, true}});
    for (size_t count = 0; table.NextWhere(kService, is_wanted); ++count) {
      if (count == kMaxCalendarDates) {
        table.Refuse(fmt::format("the trains have more than the limit of {} dates", count));
      }
      table.Filled(kException);
      (table.Integer(kException, 1, 2) == 1 ? service->added_ : service->removed_)
          .push_back(ReadDay(table, kDate));
    }
  }
  for (Service& each : services) std::ranges::sort(each.removed_);
  return services;
}

}  // namespace meetpass::importing::gtfs
