#pragma once

// Values as people read them. Programs get JSON, which keeps every digit.

#include <string>

#include "core/base/time.h"
#include "core/domain/record.h"
#include "core/report/html.h"

namespace patina {

// Numbers get about four significant digits, times are to the minute, and control bytes are
// escaped.
std::string to_text(const Record::Value& value);

// The same text, but marked so that the page's script can show a time in the viewer's zone.
Html value_html(const Record::Value& value);

// "40 minutes", "12 days", "5 months", "3.2 years".
std::string span_text(double days);

}  // namespace patina
