// An edge node that reports a log by exception, as the device "dock". It stays until it is killed.
// Usage: node edge.js BROKER_URL READINGS.jsonl
"use strict";

const fs = require("fs");
const sparkplug = require("sparkplug-client");

const [serverUrl, path] = process.argv.slice(2);
const readings = fs.readFileSync(path, "utf8").trim().split("\n").map((line) => JSON.parse(line));

function metricsOf(reading) {
  return [
    { name: "Air/RH", type: "Double", value: reading.rh },
    { name: "Air/Temperature", type: "Int16", value: reading.temperature },
    { name: "Surface/Conductance", type: "Double", value: reading.conductance },
    { name: "ZRA/1", type: "Double", value: reading.zra["1"] },
    { name: "ZRA/2", type: "Float", value: reading.zra["2"] },
    { name: "Door open", type: "Boolean", value: reading.rh > 90 },
  ].map((metric, index) => ({ ...metric, alias: 10 + index, timestamp: Date.parse(reading.time) }));
}

const client = sparkplug.newClient({
  serverUrl, username: "", password: "", groupId: "quay", edgeNode: "plc", clientId: "plc",
  keepalive: 120,
});

client.once("birth", () => {
  let before = metricsOf(readings[0]);
  client.publishNodeBirth({ timestamp: before[0].timestamp, metrics: [] });
  client.publishDeviceBirth("dock", { timestamp: before[0].timestamp, metrics: before });

  readings.slice(1).forEach((reading, row) => {
    const now = metricsOf(reading);
    const metrics = now
      .filter((metric, index) => metric.value !== before[index].value)
      .map((metric) => ({ ...metric, name: undefined }));
    const options = [{}, { compress: true }, { compress: true, algorithm: "GZIP" }][row % 3];
    if (metrics.length > 0) {
      client.publishDeviceData("dock", { timestamp: now[0].timestamp, metrics }, options);
    }
    before = now;
  });
});
