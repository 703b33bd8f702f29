#include "client/import/tables/xml.h"

#include <expat.h>
#include <fmt/format.h>

#include <exception>
#include <memory>
#include <vector>

#include "client/import/tables/row.h"
#include "solver/rail/input_error.h"

namespace meetpass::tables {
namespace {

constexpr size_t kXmlBlockBytes = size_t{1} << 16;
constexpr int kMaxDepth = 100;

std::string_view LocalName(std::string_view name) { return name.substr(name.find(':') + 1); }

struct Parse {
  const ArchivedFile& file;
  const XmlVisitor& visitor;
  XML_Parser parser;
  std::string text;
  int depth = 0;
  size_t bytes_since_tag = 0;
  std::exception_ptr failure;

  [[noreturn]] void Refuse(std::string_view cause) const {
    throw rail::InputError(fmt::format("cannot read {}: {}", file.shown_name, cause));
  }
};

// Keeps exceptions from passing through Expat, which is C.
void Guarded(void* data, const auto& handle) {
  Parse& parse = *static_cast<Parse*>(data);
  if (parse.failure) return;
  try {
    handle(parse);
  } catch (...) {
    parse.failure = std::current_exception();
    XML_StopParser(parse.parser, XML_FALSE);
  }
}

void OnOpen(void* data, const char* name, const char** attributes) {
  Guarded(data, [&](Parse& parse) {
    if (++parse.depth > kMaxDepth) parse.Refuse("its XML is nested too deeply");
    parse.text.clear();
    parse.bytes_since_tag = 0;
    if (parse.visitor.open) parse.visitor.open({LocalName(name), attributes});
  });
}

void OnClose(void* data, const char* name) {
  Guarded(data, [&](Parse& parse) {
    --parse.depth;
    if (parse.visitor.close) parse.visitor.close(LocalName(name), parse.text);
    parse.text.clear();
  });
}

void OnText(void* data, const char* text, int length) {
  Guarded(data, [&](Parse& parse) { parse.text.append(text, length); });
}

void OnDocumentType(void* data, const char* /*name*/, const char* /*system_id*/,
                    const char* /*public_id*/, int /*has_subset*/) {
  Guarded(data, [](Parse& parse) { parse.Refuse("its XML declares a document type"); });
}

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (LocalName(pair[0]) == attribute) return pair[1];
  }
  return {};
}

void ReadXml(const ArchivedFile& file, const XmlVisitor& visitor) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  Parse parse{.file = file, .visitor = visitor, .parser = parser.get()};
  XML_SetUserData(parse.parser, &parse);
  XML_SetElementHandler(parse.parser, OnOpen, OnClose);
  XML_SetCharacterDataHandler(parse.parser, OnText);
  XML_SetStartDoctypeDeclHandler(parse.parser, OnDocumentType);

  const NextBytes next_bytes = file.open();
  std::vector<char> block(kXmlBlockBytes);
  for (bool ended = false; !ended;) {
    const size_t count = next_bytes(block);
    ended = count < block.size();
    parse.bytes_since_tag += count;
    if (parse.bytes_since_tag > kMaxRowBytes) {
      parse.Refuse(fmt::format("a cell is longer than the limit of {} MiB", kMaxRowBytes >> 20));
    }
    const XML_Status status =
        XML_Parse(parse.parser, block.data(), static_cast<int>(count), ended ? 1 : 0);
    if (parse.failure) std::rethrow_exception(parse.failure);
    if (status != XML_STATUS_OK) {
      parse.Refuse(
          fmt::format("its XML is damaged ({})", XML_ErrorString(XML_GetErrorCode(parse.parser))));
    }
  }
}

}  // namespace meetpass::tables
