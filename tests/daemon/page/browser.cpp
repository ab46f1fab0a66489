#include "tests/daemon/page/browser.h"

#include <array>
#include <cstdlib>

#include <fcntl.h>
#include <poll.h>
#include <simdjson.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/payloads/encode.h"

namespace patina::test {
namespace {

// Open for both reading and writing, so that neither end waits for the other.
int make_pipe(const std::string& path) {
  if (mkfifo(path.c_str(), 0600) != 0) throw Error("cannot make {}", path);
  return ::open(path.c_str(), O_RDWR | O_CLOEXEC);
}

}  // namespace

std::string Browser::find() {
  if (const char* chosen = std::getenv("PATINA_BROWSER")) return chosen;
  return std::string(
      trim(run({"sh", "-c",
                "command -v chromium || command -v chromium-browser || command -v google-chrome"})
               .out));
}

Browser::Browser()
    : commands_(make_pipe(folder_.path("commands"))), answers_(make_pipe(folder_.path("answers"))) {
  std::vector<std::string> command = {"sh",
                                      "-c",
                                      R"(exec "$@" 3<"$0/commands" 4>"$0/answers")",
                                      folder_.path(),
                                      find(),
                                      "--user-data-dir=" + folder_.path("profile"),
                                      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"};
  for (const std::string_view flag :
       split("--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run "
             "--disable-background-networking --disable-component-update --disable-sync "
             "--disable-dev-shm-usage --no-proxy-server",
             ' ')) {
    command.emplace_back(flag);
  }
  if (geteuid() == 0) command.emplace_back("--no-sandbox");  // It will not start as root otherwise.
  process_.emplace(command, std::vector{"XDG_CONFIG_HOME=" + folder_.path("config")});

  const std::string tab =
      call("Target.createTarget", Record().add("url", "about:blank"), "/result/targetId");
  session_ = call("Target.attachToTarget", Record().add("targetId", tab).add("flatten", true),
                  "/result/sessionId");
}

Browser::~Browser() {
  close(commands_);  // It exits when its pipe closes.
  eventually([this] { return !process_->running(); }, 20 * kSecond);
  close(answers_);
}

void Browser::open(const std::string& address) {
  evaluate("window.left = true");
  call("Page.navigate", Record().add("url", address));
  const auto loaded = [this] {
    return evaluate("!window.left && document.readyState === 'complete'") == "true";
  };
  if (!eventually(loaded)) throw Error("{} did not load", address);
}

void Browser::resize(int width, int height) {
  call("Emulation.setDeviceMetricsOverride", Record()
                                                 .add("width", width)
                                                 .add("height", height)
                                                 .add("deviceScaleFactor", 1)
                                                 .add("mobile", false));
}

void Browser::set_time_zone(const std::string& zone) {
  call("Emulation.setTimezoneOverride", Record().add("timezoneId", zone));
}

void Browser::point_at(int x, int y) {
  call("Input.dispatchMouseEvent", Record().add("type", "mouseMoved").add("x", x).add("y", y));
}

std::string Browser::evaluate(const std::string& expression) {
  return call("Runtime.evaluate", Record().add("expression", "String(" + expression + ")"),
              "/result/result/value");
}

bool Browser::shows(const std::string& text) {
  return eventually(
      [&] { return evaluate("document.body.innerText").find(text) != std::string::npos; });
}

std::string Browser::call(const std::string& method, const Record& parameters,
                          const std::string& pointer) {
  std::string command = fmt::format(R"({{"id":{},"method":"{}","params":{}{}}})", ++calls_, method,
                                    to_json(parameters),
                                    session_.empty() ? "" : R"(,"sessionId":")" + session_ + '"');
  command += '\0';
  if (write(commands_, command.data(), command.size()) != std::ssize(command)) {
    throw Error("cannot write to the browser");
  }
  simdjson::dom::parser parser;
  while (true) {
    const simdjson::dom::element message = parser.parse(receive());
    std::int64_t id = 0;
    if (message["id"].get(id) != simdjson::SUCCESS || id != calls_) continue;  // An event.
    std::string_view text;
    return message.at_pointer(pointer).get(text) == simdjson::SUCCESS ? std::string(text) : "";
  }
}

std::string Browser::receive() {
  const auto whole_message = [this] {
    std::array<char, 65536> bytes{};
    pollfd ready{.fd = answers_, .events = POLLIN};
    if (poll(&ready, 1, 0) > 0) {
      unread_.append(bytes.data(),
                     std::max<ssize_t>(read(answers_, bytes.data(), bytes.size()), 0));
    }
    return unread_.find('\0') != std::string::npos;
  };
  eventually([&] { return whole_message() || !process_->running(); }, 3 * kMinute);
  const std::size_t end = unread_.find('\0');
  if (end == std::string::npos) throw Error("the browser does not answer:\n{}", process_->err());
  std::string message = unread_.substr(0, end);
  unread_.erase(0, end + 1);
  return message;
}

}  // namespace patina::test
