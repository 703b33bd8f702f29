#include "client/displib/reader.h"

#include <absl/container/flat_hash_map.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

#include "client/displib/format.h"
#include "client/displib/validation.h"
#include "proto/text/encoding.h"
#include "proto/text/json.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::displib {
namespace {

using rail::InputError;
using text::Quote;

// Every place in a file where a value may stand.
enum Slot : std::uint8_t {
  kProblem,
  kTrains,
  kTrain,
  kOperation,
  kStartLb,
  kStartUb,
  kMinDuration,
  kSuccessors,
  kSuccessor,
  kResources,
  kResourceUse,
  kResource,
  kReleaseTime,
  kObjective,
  kComponent,
  kType,
  kCostedTrain,
  kCostedOperation,
  kThreshold,
  kCoeff,
  kIncrement,
  kSlots,
};

enum class Shape : std::uint8_t { kObject, kList, kNumber, kText };

struct Rule {
  Slot parent = kSlots;
  std::string_view name;  // Its key, or what the entries of a list are called.
  Shape shape = Shape::kNumber;
  bool required = false;
  int most = 0;  // Of such entries in the file.
};

constexpr std::array<Rule, kSlots> kRules = [] {
  std::array<Rule, kSlots> rules;
  rules[kProblem] = {.name = "problem", .shape = Shape::kObject};
  rules[kTrains] = {.parent = kProblem, .name = "trains", .shape = Shape::kList, .required = true};
  rules[kTrain] = {.parent = kTrains, .name = "train", .shape = Shape::kList, .most = kMaxTrains};
  rules[kOperation] = {
      .parent = kTrain, .name = "operation", .shape = Shape::kObject, .most = kMaxOperations};
  rules[kStartLb] = {.parent = kOperation, .name = "start_lb"};
  rules[kStartUb] = {.parent = kOperation, .name = "start_ub"};
  rules[kMinDuration] = {.parent = kOperation, .name = "min_duration"};
  rules[kSuccessors] = {
      .parent = kOperation, .name = "successors", .shape = Shape::kList, .required = true};
  rules[kSuccessor] = {.parent = kSuccessors, .name = "successor", .most = kMaxSuccessors};
  rules[kResources] = {.parent = kOperation, .name = "resources", .shape = Shape::kList};
  rules[kResourceUse] = {.parent = kResources,
                         .name = "resource use",
                         .shape = Shape::kObject,
                         .most = kMaxResourceUses};
  rules[kResource] = {
      .parent = kResourceUse, .name = "resource", .shape = Shape::kText, .required = true};
  rules[kReleaseTime] = {.parent = kResourceUse, .name = "release_time"};
  rules[kObjective] = {.parent = kProblem, .name = "objective", .shape = Shape::kList};
  rules[kComponent] = {.parent = kObjective,
                       .name = "objective component",
                       .shape = Shape::kObject,
                       .most = kMaxComponents};
  rules[kType] = {.parent = kComponent, .name = "type", .shape = Shape::kText, .required = true};
  rules[kCostedTrain] = {.parent = kComponent, .name = "train", .required = true};
  rules[kCostedOperation] = {.parent = kComponent, .name = "operation", .required = true};
  rules[kThreshold] = {.parent = kComponent, .name = "threshold"};
  rules[kCoeff] = {.parent = kComponent, .name = "coeff"};
  rules[kIncrement] = {.parent = kComponent, .name = "increment"};
  return rules;
}();

std::string Describe(Shape shape) {
  switch (shape) {
    case Shape::kObject:
      return "an object in { }";
    case Shape::kList:
      return "a list in [ ]";
    case Shape::kText:
      return "text in double quotes";
    case Shape::kNumber:
      break;
  }
  return fmt::format("a whole number from 0 to {}", kMaxNumber);
}

Slot FindField(Slot object, std::string_view key) {
  for (int slot = object + 1; slot < kSlots; ++slot) {
    if (kRules[slot].parent == object && kRules[slot].name == key) return static_cast<Slot>(slot);
  }
  std::vector<std::string_view> keys;
  for (const Rule& rule : kRules) {
    if (rule.parent == object) keys.push_back(rule.name);
  }
  const std::string suggestion = text::DidYouMean(key, keys);
  throw InputError(fmt::format("unknown field {}{}", Quote(key),
                               suggestion.empty()
                                   ? fmt::format("; the fields of a DISPLIB {} are {}",
                                                 kRules[object].name, text::QuoteAll(keys))
                                   : suggestion));
}

// Builds the problem as the text goes by, since a tree of the JSON would take several times as long
// and as much memory.
class Reader final : public nlohmann::json::json_sax_t {
 public:
  explicit Reader(std::string_view text) : text_(text) {}

  Problem Read() && {
    if (text_.find_first_not_of(" \t\n") == std::string_view::npos) {
      throw InputError("the file is empty");
    }
    try {
      nlohmann::json::sax_parse(text_, this);
    } catch (const InputError& error) {
      throw InputError(Place() + error.what());
    }
    return std::move(problem_);
  }

  bool null() override { Refuse(NextSlot(), "null"); }
  bool boolean(bool value) override { Refuse(NextSlot(), value ? "true" : "false"); }
  bool binary(binary_t& /*value*/) override { Refuse(NextSlot(), "binary data"); }
  bool number_integer(number_integer_t value) override { return Number(value); }
  bool number_unsigned(number_unsigned_t value) override { return Number(value); }

  // JSON has one kind of number: 3500.0 and 3.5e3 are whole.
  bool number_float(number_float_t value, const string_t& text) override {
    if (value != std::trunc(value) || std::abs(value) > kMaxNumber) {
      Refuse(NextSlot(), text.substr(0, 40));
    }
    return Number(static_cast<std::int64_t>(value));
  }

  bool string(string_t& value) override {
    const Slot slot = NextSlot();
    if (slot == kResource) {
      const auto [known, is_new] = resource_numbers_.try_emplace(value, problem_.resources.size());
      if (is_new) problem_.resources.push_back(value);
      operation().resources.back().resource = known->second;
    } else if (slot != kType) {
      Refuse(slot, Quote(value));
    } else if (value != "op_delay") {
      throw InputError(fmt::format(R"(type {} is not known; use "op_delay")", Quote(value)));
    }
    return true;
  }

  bool start_object(size_t /*size*/) override {
    const Slot slot = NextSlot();
    if (kRules[slot].shape != Shape::kObject) Refuse(slot, "an object");
    if (slot == kOperation) problem_.trains.back().emplace_back();
    if (slot == kResourceUse) operation().resources.emplace_back();
    if (slot == kComponent) problem_.objective.emplace_back();
    open_.push_back({.slot = slot});
    return true;
  }

  bool key(string_t& key) override {
    Open& object = open_.back();
    object.inner = FindField(object.slot, key);
    if (object.seen[object.inner]) {
      throw InputError(fmt::format("{} is given twice; keep one", Quote(key)));
    }
    object.seen.set(object.inner);
    return true;
  }

  bool end_object() override {
    const Open& object = open_.back();
    for (int slot = object.slot + 1; slot < kSlots; ++slot) {
      if (kRules[slot].parent == object.slot && kRules[slot].required && !object.seen[slot]) {
        throw InputError(fmt::format("{} is missing", Quote(kRules[slot].name)));
      }
    }
    open_.pop_back();
    return true;
  }

  bool start_array(size_t /*size*/) override {
    const Slot slot = NextSlot();
    if (kRules[slot].shape != Shape::kList) Refuse(slot, "a list");
    if (slot == kTrain) problem_.trains.emplace_back();
    const auto entry = std::ranges::find(kRules, slot, &Rule::parent) - kRules.begin();
    open_.push_back({.slot = slot, .inner = static_cast<Slot>(entry)});
    return true;
  }

  bool end_array() override {
    open_.pop_back();
    return true;
  }

  bool parse_error(size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    std::string_view read = text_.substr(0, position);
    read = read.substr(0, read.find_last_not_of(" \t\n") + 1);
    throw InputError(fmt::format("line {}, column {}: {}{}", std::ranges::count(read, '\n') + 1,
                                 read.size() - (read.rfind('\n') + 1),
                                 text::DescribeBrokenJson(read, error.what()),
                                 position > text_.size() ? "; is the file cut short?" : ""));
  }

 private:
  // An object or list that has been opened and not yet closed.
  struct Open {
    Slot slot = kProblem;
    Slot inner = kSlots;       // Of the value being read.
    int entries = 0;           // Of a list.
    std::bitset<kSlots> seen;  // Of an object.
  };

  Operation& operation() { return problem_.trains.back().back(); }
  Component& component() { return problem_.objective.back(); }

  // Called once for each value, as it begins.
  Slot NextSlot() {
    if (open_.empty()) return kProblem;
    Open& outer = open_.back();
    if (kRules[outer.slot].shape == Shape::kList) {
      ++outer.entries;
      if (const Rule& rule = kRules[outer.inner]; ++totals_[outer.inner] > rule.most) {
        throw InputError(
            fmt::format("the file has more than the limit of {} {}s", rule.most, rule.name));
      }
    }
    return outer.inner;
  }

  template <typename Integer>
  bool Number(Integer value) {
    const Slot slot = NextSlot();
    if (kRules[slot].shape != Shape::kNumber || std::cmp_less(value, 0) ||
        std::cmp_greater(value, kMaxNumber)) {
      Refuse(slot, std::to_string(value));
    }
    Store(slot, static_cast<int>(value));
    return true;
  }

  void Store(Slot slot, int number) {
    if (slot == kStartLb) operation().start_lb = number;
    if (slot == kStartUb) operation().start_ub = number;
    if (slot == kMinDuration) operation().min_duration = number;
    if (slot == kSuccessor) operation().successors.push_back(number);
    if (slot == kReleaseTime) operation().resources.back().release_time = number;
    if (slot == kCostedTrain) component().train = number;
    if (slot == kCostedOperation) component().operation = number;
    if (slot == kThreshold) component().threshold = number;
    if (slot == kCoeff) component().coeff = number;
    if (slot == kIncrement) component().increment = number;
  }

  [[noreturn]] static void Refuse(Slot slot, std::string_view found) {
    const Rule& rule = kRules[slot];
    const bool has_key = slot != kProblem && kRules[rule.parent].shape == Shape::kObject;
    throw InputError(fmt::format("{} is {}; it must be {}",
                                 has_key ? Quote(rule.name) : fmt::format("the {}", rule.name),
                                 found, Describe(rule.shape)));
  }

  // "train 3, operation 14: ".
  std::string Place() const {
    std::vector<std::string> items;
    for (const Open& open : open_) {
      if (open.entries > 0 && open.slot != kSuccessors) {
        items.push_back(fmt::format("{} {}", kRules[open.inner].name, open.entries - 1));
      }
    }
    return items.empty() ? "" : fmt::format("{}: ", fmt::join(items, ", "));
  }

  const std::string_view text_;
  Problem problem_;
  absl::flat_hash_map<std::string, int> resource_numbers_;
  std::vector<Open> open_;
  std::array<int, kSlots> totals_{};
};

}  // namespace

Problem ReadProblem(std::string_view bytes) {
  const std::string text = text::DecodeText(bytes);
  Problem problem = Reader(text).Read();
  Validate(problem);
  return problem;
}

}  // namespace meetpass::displib
