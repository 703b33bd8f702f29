#include "client/backtest/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "client/graph/svg.h"
#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"
#include "proto/text/fields.h"

namespace meetpass::backtest {
namespace {

using client::Count;

constexpr std::array<const char*, kForecasters> kNames = {"Meetpass", "Delay stays",
                                                          "Usual change"};

Errors Between(const Score& score, size_t who, size_t first_bin, size_t end_bin) {
  Errors errors;
  for (size_t bin = first_bin; bin < end_bin; ++bin) errors += score.errors.at(who).at(bin);
  return errors;
}

rail::Seconds MinutesAt(size_t bin_edge) {
  return static_cast<rail::Seconds>(bin_edge) * kBin / rail::kMinute;
}

std::string ErrorTable(const Score& score) {
  constexpr std::array<size_t, 4> kEdges = {0, 2, 6, kBins};
  client::Table table = {{"Mean error"}};
  for (size_t i = 1; i < kEdges.size(); ++i)
    table[0].push_back(
        fmt::format("{} to {}m ahead", MinutesAt(kEdges.at(i - 1)), MinutesAt(kEdges.at(i))));
  table[0].insert(table[0].end(), {"All", "Ratio", "Over 10m off"});
  const double baseline = Between(score, kDelayStays, 0, kBins).mean();
  for (size_t who = 0; who < kForecasters; ++who) {
    std::vector<std::string>& row = table.emplace_back(1, kNames.at(who));
    for (size_t i = 1; i < kEdges.size(); ++i) {
      const Errors errors = Between(score, who, kEdges.at(i - 1), kEdges.at(i));
      row.push_back(errors.count > 0 ? fmt::format("{:.0f}s", errors.mean()) : "-");
    }
    const Errors all = Between(score, who, 0, kBins);
    row.push_back(fmt::format("{:.1f}s", all.mean()));
    row.push_back(baseline > 0 ? fmt::format("{:.3f}", all.mean() / baseline) : "-");
    row.push_back(std::to_string(all.far_off));
  }
  return client::FormatTable(std::move(table));
}

std::string WorstForecasts(std::vector<Miss> misses, size_t most) {
  std::ranges::stable_sort(misses, std::greater(), &Miss::error);
  misses.resize(std::min(misses.size(), most));
  if (misses.empty()) return "";
  client::Table table = {{"Date", "Train", "Made at", "For", "Forecast", "Was", "Cause"}};
  for (const Miss& miss : misses) {
    table.push_back({absl::FormatCivilTime(miss.date), miss.train, rail::FormatClockTime(miss.made),
                     miss.station, rail::FormatClockTime(miss.forecast),
                     rail::FormatClockTime(miss.actual), miss.cause});
  }
  return "\nThe worst forecasts, one for each train:\n" + client::FormatTable(std::move(table));
}

}  // namespace

std::string FormatScore(const Score& score, size_t worst) {
  std::string text =
      fmt::format("{} of arrivals, after {} on {}.\n\n{}\n",
                  Count(Between(score, kMeetpass, 0, kBins).count, "forecast"),
                  Count(score.reports, "report"), Count(score.days, "day"), ErrorTable(score));
  text += fmt::format("{} refused and {} set aside; {} where no loop is known; {} announced.\n",
                      Count(score.refused, "report"), score.set_aside,
                      Count(score.unknown_loops, "crossing"), Count(score.deadlocks, "deadlock"));
  std::vector<std::chrono::nanoseconds> times = score.solve_times;
  std::ranges::sort(times);
  const auto percentile = [&](size_t percent) {
    return client::FormatDuration(text::ToMessage(times[times.size() * percent / 100]));
  };
  if (!times.empty())
    text += fmt::format("Solves took {} at the median, and {} at the 99th percentile.\n",
                        percentile(50), percentile(99));
  return text + WorstForecasts(score.misses, worst);
}

std::string FormatScoreAsCsv(const Score& score) {
  std::string csv = "forecaster,minutes_ahead,forecasts,mean_error_seconds,over_10_minutes_off\n";
  for (size_t who = 0; who < kForecasters; ++who) {
    for (size_t bin = 0; bin < kBins; ++bin) {
      const Errors& errors = score.errors.at(who).at(bin);
      if (errors.count == 0) continue;
      csv += fmt::format("{},{},{},{:.1f},{}\n", kNames.at(who), MinutesAt(bin + 1), errors.count,
                         errors.mean(), errors.far_off);
    }
  }
  return csv;
}

std::string PlotScore(const Score& score) {
  namespace style = graph::style;
  constexpr double kWidth = 600;
  constexpr double kHeight = 320;
  constexpr double kMostTicks = 8;
  constexpr std::array<style::Pen, kForecasters> kPens = {style::kLate, style::kNow, style::kExtra};
  double most = 0;
  for (const auto& bins : score.errors) {
    for (const Errors& errors : bins) most = std::max(most, errors.mean());
  }
  double tick = 15;
  while (tick * kMostTicks < most) tick *= 2;
  const int ticks = std::max(static_cast<int>(std::ceil(most / tick)), 1);
  const auto at = [&](double bin_edge, double error) {
    return graph::Point{kWidth * bin_edge / kBins, kHeight * (1 - error / (tick * ticks))};
  };
  const std::string title =
      "Mean error of forecast arrivals, on " + Count(score.days, "recorded day");
  graph::Svg svg;
  svg.Text({0, -44}, title, R"(font-size="15" font-weight="bold")");
  for (int i = 0; i <= ticks; ++i) {
    svg.Line(at(0, i * tick), at(kBins, i * tick), style::kTrack.attributes);
    svg.Text({-8, at(0, i * tick).y + 4}, fmt::format("{} s", i * tick), R"(text-anchor="end")");
  }
  for (size_t edge = 0; edge <= kBins; edge += 2) {
    svg.Text({at(static_cast<double>(edge), 0).x, kHeight + 18}, std::to_string(MinutesAt(edge)),
             R"(text-anchor="middle")");
  }
  svg.Text({kWidth / 2, kHeight + 38}, "Minutes ahead, by the timetable",
           R"(text-anchor="middle")");
  for (size_t who = 0; who < kForecasters; ++who) {
    std::vector<graph::Point> points;
    for (size_t bin = 0; bin < kBins; ++bin) {
      const Errors& errors = score.errors.at(who).at(bin);
      if (errors.count > 0) points.push_back(at(static_cast<double>(bin) + 0.5, errors.mean()));
    }
    const double key = static_cast<double>(who) * kWidth / 4;
    svg.Line(points, kPens.at(who).attributes);
    svg.Line({key, -22}, {key + 30, -22}, kPens.at(who).attributes);
    svg.Text({key + 36, -18}, kNames.at(who));
  }
  return svg.Document({{-60, -70}, {kWidth + 24, kHeight + 52}}, title);
}

}  // namespace meetpass::backtest
