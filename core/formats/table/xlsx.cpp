#include "core/formats/table/xlsx.h"

#include <charconv>
#include <map>
#include <utility>

#include "core/base/text.h"

namespace patina {
namespace {

using Format = Xlsx::Format;

int format_id(XmlAttributes attributes) {
  const std::string_view text = attributes["numFmtId"];
  int id = 0;
  std::from_chars(text.data(), text.data() + text.size(), id);
  return id;
}

Format built_in_format(int id) {
  if (id == 9 || id == 10) return Format::percent;
  const bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || id == 45 || id == 47 ||
                    (id >= 50 && id <= 58);
  return date ? Format::date : Format::number;
}

// The format is read from a code such as "dd/mm/yyyy hh:mm" or "0.0 "days"".
Format format_of(std::string_view written) {
  const std::string code = to_lower(written);
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    if (code.compare(i, 2, "[h") == 0) break;  // A duration.
    if (c == '%') return Format::percent;
    if (c == 'y' || c == 'm' || c == 'd' || c == 'h' || c == 's') return Format::date;
    if (c == '\\' || c == '_' || c == '*') ++i;
    if (c == '"' || c == '[') i = std::min(code.find(c == '"' ? '"' : ']', i + 1), code.size());
  }
  return Format::number;
}

// Where the parts that another refers to lie in the archive.
struct Relationships : XmlHandler {
  std::string folder;
  std::map<std::string, std::string, std::less<>> by_id;
  std::map<std::string, std::string, std::less<>> by_type;

  Relationships(const ZipArchive& archive, const std::string& owner)
      : folder(owner.substr(0, owner.rfind('/') + 1)) {
    XmlPart part(archive, folder + "_rels/" + owner.substr(folder.size()) + ".rels", *this);
    if (part.exists()) part.parse_all();
  }

  void open(std::string_view element, XmlAttributes attributes) final {
    if (element != "Relationship") return;
    const std::string target(attributes["Target"]);
    const std::string path = target.starts_with('/') ? target.substr(1) : folder + target;
    const std::string_view type = attributes["Type"];
    by_id.emplace(attributes["Id"], path);
    by_type.emplace(type.substr(type.rfind('/') + 1), path);
  }

  std::string path_of(std::string_view type, const std::string& usual) const {
    const auto found = by_type.find(type);
    return found == by_type.end() ? usual : found->second;
  }
};

struct SheetList : XmlHandler {
  std::vector<Workbook::Sheet> sheets;
  std::vector<std::string> ids;
  bool from_1904 = false;

  void open(std::string_view element, XmlAttributes attributes) override {
    if (element == "workbookPr") {
      from_1904 |= attributes["date1904"] == "1" || attributes["date1904"] == "true";
    } else if (element == "sheet") {
      sheets.push_back({std::string(attributes["name"]), attributes["state"].ends_with("idden")});
      ids.emplace_back(attributes["id"]);
    }
  }
};

struct SharedStrings : XmlHandler {
  std::vector<std::string> strings;
  bool in_text = false;
  bool in_phonetics = false;

  void open(std::string_view element, XmlAttributes /*attributes*/) override {
    if (element == "si") strings.emplace_back();
    in_phonetics |= element == "rPh";
    in_text = element == "t" && !in_phonetics && !strings.empty();
  }
  void text(std::string_view piece) override {
    if (in_text) strings.back() += piece;
  }
  void close(std::string_view element) override {
    in_text = false;
    in_phonetics &= element != "rPh";
  }
};

struct Styles : XmlHandler {
  std::map<int, Format> custom;
  std::vector<Format> formats;
  bool in_cell_styles = false;

  void open(std::string_view element, XmlAttributes attributes) override {
    if (element == "numFmt")
      custom.emplace(format_id(attributes), format_of(attributes["formatCode"]));
    in_cell_styles |= element == "cellXfs";
    if (element != "xf" || !in_cell_styles) return;
    const int id = format_id(attributes);
    formats.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
  }
  void close(std::string_view element) override { in_cell_styles &= element != "cellXfs"; }
};

template <class Handler>
Handler parse_if_present(const ZipArchive& archive, const std::string& path) {
  Handler handler;
  XmlPart part(archive, path, handler);
  if (part.exists()) part.parse_all();
  return handler;
}

}  // namespace

std::string Xlsx::unescaped(std::string text) {
  constexpr std::size_t kSize = std::string_view("_x000D_").size();
  for (std::size_t at = 0; (at = text.find("_x00", at)) != std::string::npos; ++at) {
    if (at + kSize > text.size() || text[at + kSize - 1] != '_') continue;
    const char* end = &text[at + kSize - 1];
    unsigned code = 0;
    if (std::from_chars(end - 2, end, code, 16).ptr == end && code > 0 && code < 0x80) {
      text.replace(at, kSize, 1, static_cast<char>(code));
    }
  }
  return text;
}

Xlsx::Xlsx(ZipArchive archive) : archive_(std::move(archive)) {
  const std::string path = Relationships(archive_, "").path_of("officeDocument", "xl/workbook.xml");
  auto list = path.ends_with(".xml") ? parse_if_present<SheetList>(archive_, path) : SheetList();
  if (list.sheets.empty()) {
    throw Error(
        "{} is a zip archive but not an .xlsx workbook: unpack it, or save it as .xlsx or CSV",
        archive_.name);
  }
  Relationships parts(archive_, path);
  sheets_ = std::move(list.sheets);
  for (const std::string& id : list.ids) {
    paths_.push_back(parts.by_id[id]);
    merged_.push_back(merged_cells_in(archive_, paths_.back()));
  }
  from_1904_ = list.from_1904;
  strings_ = parse_if_present<SharedStrings>(archive_,
                                             parts.path_of("sharedStrings", "xl/sharedStrings.xml"))
                 .strings;
  for (std::string& text : strings_) text = unescaped(std::move(text));
  formats_ = parse_if_present<Styles>(archive_, parts.path_of("styles", "xl/styles.xml")).formats;
}

}  // namespace patina
