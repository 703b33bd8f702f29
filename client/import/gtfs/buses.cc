#include "client/import/gtfs/buses.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <vector>

#include "client/import/tables/cell.h"

namespace meetpass::importing::gtfs {
namespace {

using Word = std::string_view;

constexpr auto kReplacementStems =
    std::to_array<Word>({"replacement", "sostitutiv", "autosostitu", "ersatzverkehr", "ersatzbus",
                         "schienenersatz", "bahnersatz", "substitution", "remplacement",
                         "sustitutiv", "vervangend", "ersattning", "zastepcz", "nahradni"});
// SNCF's coaches call at stops whose ids have "OCECar".
constexpr auto kBusWords = std::to_array<Word>(
    {"bus", "buses", "buss", "autobus", "autocar", "autocorsa", "pullman", "togbus", "ocecar"});
constexpr auto kPlaceWords = std::to_array<Word>(
    {"station", "stn", "terminal", "interchange", "exchange", "depot", "stazione", "estacion"});

constexpr int kFewestBusesToLearnFrom = 3;
constexpr int kBusesPerTrain = 2;
constexpr size_t kLongestNumber = 24;
constexpr size_t kMostForms = 100'000;

bool IsAmong(const auto& list, std::string_view word) { return std::ranges::count(list, word) > 0; }

bool IsReplacement(const std::string& word) {
  return word == "sev" ||
         std::ranges::any_of(kReplacementStems, [&](Word stem) { return word.starts_with(stem); });
}

// With a 9 for each run of digits.
std::string Form(std::string_view short_name) {
  std::string form;
  for (const char letter : short_name.substr(0, kLongestNumber)) {
    if (!absl::ascii_isdigit(letter)) {
      form += letter;
    } else if (!form.ends_with('9')) {
      form += '9';
    }
  }
  return form;
}

}  // namespace

bool NamesReplacement(std::string_view text) {
  return std::ranges::any_of(tables::FoldWords(text), IsReplacement);
}

bool NamesBus(std::string_view text) {
  const std::vector<std::string> words = tables::FoldWords(text);
  const auto has = [&](const auto& list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return IsAmong(list, word); });
  };
  return std::ranges::any_of(words, IsReplacement) || (has(kBusWords) && !has(kPlaceWords));
}

void Numbering::AddBus(std::string_view short_name) {
  if (forms_.size() < kMostForms) ++forms_[Form(short_name)].buses;
}

void Numbering::AddTrain(std::string_view short_name) {
  ++trains_;
  const std::string form = Form(short_name);
  if (forms_.size() < kMostForms || forms_.contains(form)) ++forms_[form].trains;
}

bool Numbering::IsOfBuses(std::string_view short_name) const {
  const std::string form = Form(short_name);
  const auto found = forms_.find(form);
  if (found == forms_.end() || std::ranges::none_of(form, absl::ascii_isalpha)) return false;
  const Use& use = found->second;
  return use.buses >= kFewestBusesToLearnFrom && use.buses >= kBusesPerTrain * use.trains &&
         2 * use.trains < trains_;
}

}  // namespace meetpass::importing::gtfs
