// What optimising buys.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "proto/text/settings_words.h"
#include "proto/translation/settings.h"
#include "tests/bench/bench.h"

namespace meetpass::bench {

// Section 4.2 of the paper.
void TwoDisturbances() {
  const test::Line line = test::PapersLine();
  const auto& both = std::ranges::find(line.cases, "paper-two", &test::Case::name)->events;
  PrintHeader(
      {"Objective", "Solved", "Total delay", "Final delay", "Late trains", "Late movements", "ms"});
  for (int index = 0; index < 4; ++index) {
    const rail::Settings settings{.objective = static_cast<rail::Objective>(index)};
    const auto print = [&](const char* how, const std::vector<std::vector<v1::Event>>& solves) {
      rail::Figures sum;
      double time = 0;
      bool proven = true;
      for (const auto& events : solves) {
        const rail::Summary summary = SolveAfresh(line.timetable, events, settings);
        sum += summary.figures;
        time += Milliseconds(summary.solve_time);
        proven = proven && summary.proved_by;
      }
      PrintRow({text::Name(translation::ToMessage(settings.objective)), how,
                rail::FormatDuration(sum.total_delay), rail::FormatDuration(sum.final_delay),
                std::to_string(sum.delayed_trains), std::to_string(sum.delayed_movements),
                Figure(time) + (proven ? "" : " (not proven)")});
    };
    print("together", {both});
    print("apart, added up", {{both.at(0)}, {both.at(1)}});
  }
}

void Savings() {
  PrintHeader({"Line", "Cases", "Keeping the order", "First come, first served", "Meetpass",
               "Saved against keeping", "Saved against first come"});
  constexpr std::array kMethods = {rail::Method::kKeepOrder, rail::Method::kFirstCome,
                                   rail::Method::kAuto};
  for (const test::Line& line : Lines()) {
    std::array<double, kMethods.size()> delays{};
    int cases = 0;
    for (const test::Case& item : line.cases) {
      if (item.objective != rail::Objective::kTotalDelay) continue;
      ++cases;
      for (size_t i = 0; i < kMethods.size(); ++i) {
        const rail::Summary summary =
            SolveAfresh(line.timetable, item.events, {.method = kMethods[i]});
        delays[i] += static_cast<double>(summary.figures.total_delay) / rail::kHour;
      }
    }
    const auto mean = [&](size_t i) { return Figure(delays[i] / cases) + " h"; };
    const auto saved = [&](size_t i) {
      return fmt::format("{:.0f}%", 100 * (1 - delays.back() / delays[i]));
    };
    PrintRow({line.timetable->territory, std::to_string(cases), mean(0), mean(1), mean(2), saved(0),
              saved(1)});
  }
}

}  // namespace meetpass::bench
