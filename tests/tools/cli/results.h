#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <gtest/gtest.h>

#include "tests/support/json.h"
#include "tests/support/process.h"

namespace patina::test {

// What `patina` prints as JSON. It is expected to succeed.
inline std::vector<Record> results_of(std::vector<std::string> arguments,
                                      const std::string& input = "") {
  arguments.insert(arguments.end(), {"--format", "json"});
  const Finished finished = run_patina(arguments, input);
  EXPECT_EQ(finished.status, 0) << finished.err;
  return parse_json_lines(finished.out);
}

inline double number(const Record& record, std::string_view name) {
  return record.get<double>(name).value();
}

inline testing::AssertionResult complains(const Finished& finished, int status,
                                          std::string_view words) {
  if (finished.status == status && finished.err.find(words) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "status " << finished.status << ": " << finished.err;
}

}  // namespace patina::test
