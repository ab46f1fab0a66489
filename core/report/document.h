#pragma once

#include <string>
#include <vector>

#include "core/domain/record.h"
#include "core/report/chart.h"
#include "core/report/html.h"

namespace patina {

// A report of results: headings, words, tables and charts. All of its text is escaped.
struct Document {
  struct Section {
    std::string heading;
    std::vector<std::string> paragraphs;
    std::vector<Record> table;  // A row each; a single record is shown a field to a line.
    std::vector<Chart> charts;
  };

  std::string title;
  std::vector<Section> sections;
};

// One self-contained HTML file.
std::string to_html(const Document& document);

// A row each; a single record is shown a field to a line.
Html table_of(const std::vector<Record>& records);

}  // namespace patina
