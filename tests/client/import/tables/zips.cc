#include "tests/client/import/tables/zips.h"

#include <fmt/format.h>
#include <zip.h>

#include <stdexcept>

namespace meetpass::test {

std::string Zip(const Files& files) {
  zip_source_t* const memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* const zip = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, bytes] : files) {
    zip_file_add(zip, name.c_str(), zip_source_buffer(zip, bytes.data(), bytes.size(), 0), 0);
  }
  zip_stat_t stat;
  if (zip_close(zip) != 0 || zip_source_stat(memory, &stat) != 0 || zip_source_open(memory) != 0) {
    throw std::runtime_error("cannot make the zip");
  }
  std::string bytes(stat.size, 0);
  zip_source_read(memory, bytes.data(), bytes.size());
  zip_source_close(memory);
  zip_source_free(memory);
  return bytes;
}

Files WorkbookParts(const Files& sheets, const std::string& shared_strings) {
  Files parts = {
      {"xl/sharedStrings.xml", "<sst>" + shared_strings + "</sst>"},
      {"xl/styles.xml",
       R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-409][h]:mm;@"/></numFmts>
          <cellStyleXfs><xf numFmtId="20"/></cellStyleXfs>
          <cellXfs><xf numFmtId="0"/><xf numFmtId="20"/><xf numFmtId="164"/><xf numFmtId="2"/>
          <xf numFmtId="22"/><xf numFmtId="14"/></cellXfs></styleSheet>)"}};
  std::string list;
  std::string links = R"(<Relationship Id="t" Type="x/sharedStrings" Target="sharedStrings.xml"/>
                         <Relationship Id="s" Type="x/styles" Target="/xl/styles.xml"/>)";
  for (const auto& [name, rows] : sheets) {
    list += fmt::format(R"(<sheet name="{0}" r:id="id{0}" state="{1}"/>)", name,
                        name.starts_with("Hidden") ? "hidden" : "visible");
    links += fmt::format(R"(<Relationship Id="id{0}" Type="x/worksheet" Target="{0}.xml"/>)", name);
    parts["xl/" + name + ".xml"] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>";
  }
  parts["xl/workbook.xml"] = R"(<workbook xmlns:r="r"><sheets>)" + list + "</sheets></workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
  return parts;
}

}  // namespace meetpass::test
