#include "tests/support/cases.h"

#include <nlohmann/json.hpp>
#include <sstream>

#include "proto/text/json.h"
#include "proto/text/read_file.h"
#include "proto/text/settings_words.h"
#include "proto/translation/settings.h"
#include "proto/translation/timetable.h"
#include "tests/support/example_line.h"
#include "tests/support/shared_folder.h"

namespace meetpass::test {
namespace {

namespace fs = std::filesystem;

Case ReadCase(const nlohmann::json& item) {
  text::SettingsWords words;
  words.objective = item["objective"];
  return {.name = item["name"],
          .objective = translation::MergeSettings({}, text::ParseSettings(words)).objective,
          .events = text::ParseEvents(item["events"].dump()),
          .optimum = item.contains("optimum") ? std::optional(item["optimum"].get<std::int64_t>())
                                              : std::nullopt,
          .total_delay = item.value("totalDelay", rail::Seconds{0})};
}

Line ReadLine(const fs::path& timetable, const std::optional<fs::path>& cases) {
  Line line;
  line.path = timetable;
  text::ParseJson(text::ReadFile(timetable), line.message);
  line.timetable = std::make_shared<const rail::Timetable>(translation::ToTimetable(line.message));
  std::istringstream lines(cases ? text::ReadFile(*cases) : "");
  for (std::string text; std::getline(lines, text);) {
    line.cases.push_back(ReadCase(nlohmann::json::parse(text)));
  }
  return line;
}

std::optional<Line> ReadSharedLine(const char* timetable, const char* cases) {
  const fs::path shared = SharedFolder();
  if (!fs::exists(shared / timetable)) return std::nullopt;
  return ReadLine(shared / timetable,
                  cases != nullptr ? std::optional(shared / cases) : std::nullopt);
}

}  // namespace

Line PapersLine() {
  return ReadLine(kExampleLine, MEETPASS_SOURCE_DIR "/tests/data/fse-line-1-cases.jsonl");
}

std::optional<Line> ItalianLine() {
  return ReadSharedLine("lines/italy-line-a.json", "cases/italy-line-a.jsonl");
}

std::optional<Line> ItalianLineAsPublished() {
  return ReadSharedLine("lines/italy-line-a-as-published.json", nullptr);
}

}  // namespace meetpass::test
