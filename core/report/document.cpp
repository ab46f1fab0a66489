#include "core/report/document.h"

#include "core/report/format.h"
#include "core/report/page.h"
#include "core/report/svg.h"

namespace patina {
namespace {

constexpr std::size_t kLongestUnwrapped = 64;  // No name is longer.

bool is_number(const Record::Value& value) {
  return std::holds_alternative<double>(value) || std::holds_alternative<std::int64_t>(value);
}

Html list_of(const Record& record) {
  Html fields;
  for (const auto& [name, value] : record.fields()) {
    fields.add("<div class='{}'><dt>{}</dt><dd>{}</dd></div>",
               to_text(value).size() > 24 ? "long" : "", name, value_html(value));
  }
  return Html("<dl class='fields'>{}</dl>", fields);
}

}  // namespace

Html table_of(const std::vector<Record>& records) {
  if (records.empty()) return {};
  if (records.size() == 1) return list_of(records.front());

  const std::vector<Record::Field> columns = columns_of(records);
  Html head;
  for (const auto& [name, sample] : columns) {
    head.add("<th class='{}'>{}</th>", is_number(sample) ? "number" : "", name);
  }
  Html rows;
  for (const Record& record : records) {
    rows.add("<tr>");
    for (const auto& [name, sample] : columns) {
      const Record::Value* value = record.find(name);
      const bool sentence = value != nullptr && to_text(*value).size() > kLongestUnwrapped;
      rows.add("<td class='{}'>{}</td>",
               is_number(sample) ? "number"
               : sentence        ? "long"
                                 : "",
               value ? value_html(*value) : Html());
    }
    rows.add("</tr>\n");
  }
  return Html(
      "<div class='scroll'><table><thead><tr>{}</tr></thead><tbody>{}</tbody></table></div>", head,
      rows);
}

std::string to_html(const Document& document) {
  Html content;
  for (const Document::Section& section : document.sections) {
    content.add("<section class='card'>");
    if (!section.heading.empty()) content.add("<h2>{}</h2>", section.heading);
    for (const std::string& paragraph : section.paragraphs) content.add("<p>{}</p>", paragraph);
    content.add("{}{}</section>\n", table_of(section.table), draw(section.charts));
  }
  return self_contained_page(document.title, content);
}

}  // namespace patina
