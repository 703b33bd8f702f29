#include "proto/text/json.h"

#include <fmt/format.h>
#include <google/protobuf/util/json_util.h>

#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>
#include <sstream>
#include <stdexcept>
#include <utility>
#include <vector>

#include "proto/text/encoding.h"
#include "proto/text/fields.h"
#include "proto/text/json_value.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::text {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using rail::InputError;

constexpr std::string_view kSpace = " \t\n\r";

// An object that has been opened and not yet closed.
struct OpenObject {
  Message* message = nullptr;
  std::string_view item;  // "train", if it is one of a list.
  int number = 0;         // Its place in that list, from 1.
  std::vector<const FieldDescriptor*> seen = {};
  const FieldDescriptor* field = nullptr;  // The one whose value is being read.
  bool in_list = false;                    // Inside the [ ] of `field`.
};

// "train 110", or "train number 4" while its id is not known, or "movement 4" if it has none.
std::string Describe(const OpenObject& object) {
  const FieldDescriptor* id_field = object.message->GetDescriptor()->FindFieldByName("id");
  if (id_field == nullptr) return fmt::format("{} {}", object.item, object.number);
  const std::string id = object.message->GetReflection()->GetString(*object.message, id_field);
  if (id.empty() || id.size() > kMaxIdBytes) {
    return fmt::format("{} number {}", object.item, object.number);
  }
  return fmt::format("{} {}", object.item, Printable(id));
}

const FieldDescriptor& FindField(const google::protobuf::Descriptor& type, const std::string& key) {
  for (int i = 0; i < type.field_count(); ++i) {
    if (type.field(i)->json_name() == key || type.field(i)->name() == key) return *type.field(i);
  }
  std::vector<std::string_view> names(type.field_count());
  for (int i = 0; i < type.field_count(); ++i) names[i] = type.field(i)->json_name();
  const std::string suggestion = DidYouMean(key, names);
  throw InputError(fmt::format(
      "unknown field {}{}", Quote(key),
      suggestion.empty() ? fmt::format("; the fields of {} are {}", type.name(), QuoteAll(names))
                         : suggestion));
}

// Setting one field of a oneof would silently drop another.
void CheckAlternatives(const OpenObject& object) {
  const auto* oneof = object.field->containing_oneof();
  if (oneof == nullptr) return;
  const auto& reflection = *object.message->GetReflection();
  if (const auto* other = reflection.GetOneofFieldDescriptor(*object.message, oneof)) {
    throw InputError(fmt::format("{} and {} exclude each other; keep one",
                                 Quote(other->json_name()), Quote(object.field->json_name())));
  }
}

// Protobuf's own parser names no line and lets a repeated key pass, which will not do for files
// that people edit.
class Reader final : public nlohmann::json::json_sax_t {
 public:
  // With an empty `item`, the text must be exactly one object.
  Reader(std::string_view text, std::string_view item, std::function<Message&()> add,
         Faults& faults)
      : text_(text),
        input_(std::string(text)),
        item_(item),
        add_(std::move(add)),
        faults_(faults) {}

  void Read() {
    if (text_.find_first_not_of(kSpace) == std::string_view::npos) {
      throw InputError(item_.empty()
                           ? "the file is empty"
                           : fmt::format("the file is empty; for no {}s, write []", item_));
    }
    do {
      nlohmann::json::sax_parse(input_, this, nlohmann::json::input_format_t::json,
                                /*strict=*/false);
    } while (SkipToNextValue());
  }

  bool null() override {
    return Take(kScalar, [&] {
      if (open_.empty() || open_.back().in_list) RefuseValue("null");
    });
  }
  bool boolean(bool value) override {
    return Set(JsonValue::Type::kBoolean, value ? "true" : "false");
  }
  bool number_integer(number_integer_t value) override {
    return Set(JsonValue::Type::kNumber, std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return Set(JsonValue::Type::kNumber, std::to_string(value));
  }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return Set(JsonValue::Type::kNumber, text);
  }
  bool string(string_t& value) override { return Set(JsonValue::Type::kString, value); }
  bool binary(binary_t& /*value*/) override { Stop("JSON has no binary data"); }

  bool start_object(size_t /*size*/) override {
    if (++objects_ > kMaxJsonObjects) {
      Stop(fmt::format("the file has more than the limit of {} objects", kMaxJsonObjects));
    }
    return Take(kBracket, [&] { OpenMessage(); });
  }

  bool key(string_t& key) override {
    if (passing_over_ > 0) return true;
    OpenObject& object = open_.back();
    object.field = nullptr;
    Check([&] {
      const FieldDescriptor& field = FindField(*object.message->GetDescriptor(), key);
      if (std::ranges::find(object.seen, &field) != object.seen.end()) {
        throw InputError(fmt::format("{} is given twice; keep one", Quote(key)));
      }
      object.seen.push_back(&field);
      object.field = &field;
    });
    return true;
  }

  bool end_object() override {
    if (passing_over_ > 0) {
      --passing_over_;
    } else {
      open_.pop_back();
    }
    return true;
  }

  bool start_array(size_t /*size*/) override {
    return Take(kBracket, [&] {
      if (open_.empty() && !item_.empty() && !outer_list_ && outer_objects_ == 0) {
        outer_list_ = true;
      } else if (!open_.empty() && AwaitsList()) {
        open_.back().in_list = true;
      } else {
        RefuseValue("a list");
      }
    });
  }

  bool end_array() override {
    if (passing_over_ > 0) {
      --passing_over_;
    } else if (!open_.empty()) {
      open_.back().in_list = false;
    }
    return true;
  }

  bool parse_error(size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    Stop(DescribeBrokenJson(TextRead(), error.what()));
  }

 private:
  // How many brackets a value opens.
  static constexpr int kScalar = 0;
  static constexpr int kBracket = 1;

  // For a fault that nothing can be read past.
  [[noreturn]] void Stop(std::string_view fault) {
    throw InputError(fmt::format("{}: {}", Place(), fault));
  }

  bool Check(const auto& check) {
    try {
      check();
      return true;
    } catch (const InputError& error) {
      if (open_.empty() || faults_.list().size() >= kMaxJsonObjects) Stop(error.what());
      faults_.Add(InputError(fmt::format("{}: {}", Place(), error.what())));
      return false;
    }
  }

  // Reads the start of a value, or passes over all of it if that or its key has a fault.
  bool Take(int brackets, const auto& read) {
    const bool has_no_field = !open_.empty() && open_.back().field == nullptr;
    if (passing_over_ > 0 || has_no_field || !Check(read)) passing_over_ += brackets;
    return true;
  }

  void OpenMessage() {
    if (open_.empty()) {
      open_.push_back({.message = &add_(), .item = item_, .number = ++outer_objects_});
      return;
    }
    Message& parent = *open_.back().message;
    const FieldDescriptor* field = open_.back().field;
    if (!IsJsonObject(*field) || AwaitsList()) RefuseValue("an object");
    CheckAlternatives(open_.back());
    const auto& reflection = *parent.GetReflection();
    if (!field->is_repeated()) {
      open_.push_back({.message = reflection.MutableMessage(&parent, field), .item = ""});
      return;
    }
    std::string_view item = field->name();
    if (item.ends_with('s')) item.remove_suffix(1);
    open_.push_back({.message = reflection.AddMessage(&parent, field),
                     .item = item,
                     .number = reflection.FieldSize(parent, field)});
  }

  size_t Offset() { return input_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in); }

  // Up to the end of the last token.
  std::string_view TextRead() {
    const std::string_view read = text_.substr(0, Offset());
    return read.substr(0, read.find_last_not_of(kSpace) + 1);
  }

  std::string Place() {
    const std::string_view read = TextRead();
    line_ += std::ranges::count(read.substr(std::exchange(counted_, read.size())), '\n');
    std::string place = fmt::format("line {}", line_);
    for (const OpenObject& object : open_) {
      if (!object.item.empty()) place += ", " + Describe(object);
    }
    return place;
  }

  bool SkipToNextValue() {
    const size_t next = text_.find_first_not_of(kSpace, Offset());
    if (next == std::string_view::npos) return false;
    if (!item_.empty() && !outer_list_ && text_[next] != ',') return true;
    input_.rdbuf()->pubseekpos(static_cast<std::streamoff>(next + 1), std::ios::in);
    if (item_.empty() || outer_list_) {
      Stop(fmt::format("text goes on after the closing {}; remove it", outer_list_ ? ']' : '}'));
    }
    Stop(fmt::format("a comma follows the {}; remove it, or put all in [ ]", item_));
  }

  bool AwaitsList() const { return open_.back().field->is_repeated() && !open_.back().in_list; }

  bool Set(JsonValue::Type type, std::string text) {
    return Take(kScalar, [&] {
      if (open_.empty() || AwaitsList()) RefuseValue(Quote(text));
      CheckAlternatives(open_.back());
      SetJsonValue(*open_.back().message, *open_.back().field,
                   {.type = type, .text = std::move(text)});
    });
  }

  [[noreturn]] void RefuseValue(std::string_view found) const {
    if (open_.empty())
      throw InputError(fmt::format("found {} in place of an object in {{ }}", found));
    const OpenObject& object = open_.back();
    throw InputError(
        fmt::format("{}{} is {}; it must be {}", object.in_list ? "an entry of " : "",
                    Quote(object.field->json_name()), found,
                    AwaitsList() ? "a list in [ ]" : DescribeJsonValue(*object.field)));
  }

  const std::string_view text_;
  std::istringstream input_;
  const std::string_view item_;
  const std::function<Message&()> add_;
  Faults& faults_;
  std::vector<OpenObject> open_;
  int passing_over_ = 0;  // The brackets that are open in a value with a fault.
  size_t counted_ = 0;    // How much of the text `line_` has been counted in.
  std::int64_t line_ = 1;
  bool outer_list_ = false;
  int outer_objects_ = 0;
  int objects_ = 0;
};

}  // namespace

std::string DescribeBrokenJson(std::string_view read, std::string_view library_error) {
  // The library's text is "[its code] its idea of the position - cause; last read: 'token'".
  std::string_view cause = library_error;
  const size_t dash = cause.find(" - ");
  cause.remove_prefix(dash == std::string_view::npos ? cause.find("] ") + 2 : dash + 3);
  cause = cause.substr(0, std::min<size_t>(cause.find("; last read"), 100));
  if (cause == "invalid literal") {
    cause = read.ends_with('/') || read.ends_with('#') ? "JSON has no comments"
                                                       : "text must be in plain double quotes";
  }
  constexpr size_t kContext = 30;
  size_t start = std::max(read.rfind('\n') + 1, read.size() - std::min(read.size(), kContext));
  start = std::min(read.find_first_not_of(" \t", start), read.size());
  return fmt::format("broken JSON at `{}`: {}", Printable(read.substr(start)), Printable(cause));
}

void ParseJson(std::string_view bytes, google::protobuf::Message& message) {
  Faults first;
  ParseJson(bytes, message, first);
}

void ParseJson(std::string_view bytes, google::protobuf::Message& message, Faults& faults) {
  const std::unique_ptr<google::protobuf::Message> parsed(message.New());
  const std::string text = DecodeText(bytes);
  const std::function<Message&()> whole = [&]() -> Message& { return *parsed; };
  Reader(text, "", whole, faults).Read();
  message.GetReflection()->Swap(&message, parsed.get());
}

std::vector<v1::Event> ParseEvents(std::string_view bytes) {
  std::vector<v1::Event> events;
  const std::string text = DecodeText(bytes);
  const std::function<Message&()> next = [&]() -> Message& { return events.emplace_back(); };
  Faults first;
  Reader(text, "event", next, first).Read();
  return events;
}

std::string ToJson(const google::protobuf::Message& message) {
  std::string json;
  const auto status = google::protobuf::util::MessageToJsonString(message, &json);
  if (!status.ok()) throw std::runtime_error("cannot write JSON: " + status.ToString());
  return json;
}

}  // namespace meetpass::text
