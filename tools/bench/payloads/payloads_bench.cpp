// The cost of a reading with three channels and two panels, alone and in batches.

#include <cmath>

#include <benchmark/benchmark.h>
#include <simdjson.h>

#include "core/base/random.h"
#include "core/formats/payloads/decoder.h"
#include "core/formats/payloads/encode.h"
#include "patina/v1/inputs.pb.h"

namespace patina {
namespace {

std::vector<Input> make_readings(std::int64_t count) {
  Random random(1);
  const auto draw = [&random](double most) {
    return std::round(random.uniform() * most * 1e3) / 1e3;
  };
  std::vector<Input> readings;
  for (Time time(20'000 * kDay); std::ssize(readings) < count; time += 5 * kMinute) {
    readings.emplace_back(
        Reading{time, draw(100), draw(40), draw(1e4), {{"1", draw(5)}, {"2", draw(5)}}});
  }
  return readings;
}

std::string as_protobuf(const std::vector<Input>& inputs) {
  v1::ReadingBatch batch;
  batch.set_id("1");
  for (const Input& input : inputs) {
    const auto& reading = std::get<Reading>(input);
    v1::Reading& item = *batch.add_readings();
    item.mutable_time()->set_seconds(reading.time.time_since_epoch() / kSecond);
    item.set_rh(*reading.rh);
    item.set_temperature(*reading.temperature);
    item.set_conductance(*reading.conductance);
    for (const auto& [panel, microamps] : reading.zra) (*item.mutable_zra())[panel] = microamps;
  }
  return batch.SerializeAsString();
}

void decode_all(benchmark::State& state, std::string_view topic, const std::string& payload) {
  Decoder decoder({});
  for (auto _ : state) {
    if (std::ssize(decoder.decode({topic, payload}).inputs) != state.range()) {
      state.SkipWithError("readings were lost");
    }
  }
  state.SetItemsProcessed(state.iterations() * state.range());
}

void decode_json(benchmark::State& state) {
  decode_all(state, "patina/v1/in/dock/readings", to_json_batch("1", make_readings(state.range())));
}

void decode_protobuf(benchmark::State& state) {
  decode_all(state, "patina/v1/in/dock/readings/pb", as_protobuf(make_readings(state.range())));
}

// The baseline: the parser's share, with nothing read, checked or kept.
void parse_json_only(benchmark::State& state) {
  const simdjson::padded_string payload(to_json_batch("1", make_readings(state.range())));
  simdjson::dom::parser parser;
  for (auto _ : state) benchmark::DoNotOptimize(parser.parse(payload).error());
  state.SetItemsProcessed(state.iterations() * state.range());
}

void encode_json(benchmark::State& state) {
  const std::vector<Input> readings = make_readings(state.range());
  for (auto _ : state) benchmark::DoNotOptimize(to_json_batch("1", readings));
  state.SetItemsProcessed(state.iterations() * state.range());
}

BENCHMARK(decode_json)->Arg(1)->Arg(1000);
BENCHMARK(decode_protobuf)->Arg(1)->Arg(1000);
BENCHMARK(parse_json_only)->Arg(1)->Arg(1000);
BENCHMARK(encode_json)->Arg(1000);

}  // namespace
}  // namespace patina
