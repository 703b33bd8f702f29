#pragma once

#include <gmock/gmock.h>

#include <string>

#include "client/import/sheet/reader.h"
#include "tests/client/import/source/drafts.h"
#include "tests/proto/refusal.h"

namespace meetpass::importing::sheet {

class TypedSheet : public testing::Test {
 protected:
  std::string Read(const std::string& bytes) {
    tables::Reading reading;
    draft = ReadDraft(tables::ParseSheets("Dale Line.csv", bytes, ScoreRow, reading), request);
    return test::Show(draft);
  }
  // Without the file's name.
  std::string Fault(const std::string& bytes) {
    const std::string fault = Refusal([&] { Read(bytes); });
    return fault.starts_with("Dale Line.csv: ") ? fault.substr(fault.find(": ") + 2) : fault;
  }
  std::string Notes() const { return test::Notes(draft); }

  Request request;
  Draft draft;
};

}  // namespace meetpass::importing::sheet
