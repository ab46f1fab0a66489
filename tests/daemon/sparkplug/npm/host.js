// Prints each Sparkplug message of a group as a flat JSON object: its topic, its seq, and each
// metric's value. On SIGHUP it asks a node for a rebirth.
// Usage: node host.js BROKER_URL GROUP NODE
"use strict";

const sparkplug = require("sparkplug-client");
const codec = require("sparkplug-payload").get("spBv1.0");

const [serverUrl, group, node] = process.argv.slice(2);

function plain({ type, value }) {
  if (value === null) return `null ${type}`;
  if (type === "DateTime") return new Date(Number(value)).toISOString().replace(".000Z", "Z");
  return type === "Int64" ? Number(value) : value;
}

const client = sparkplug.newClient({
  serverUrl, username: "", password: "", groupId: "scada", edgeNode: "host", clientId: "host",
  keepalive: 120,
});

client.once("birth", () => {
  client.subscribeTopic(`spBv1.0/${group}/#`, { qos: 0 }, () => console.error("subscribed"));
});

client.on("message", (topic, payload) => {
  const line = { topic, seq: payload.seq === undefined ? undefined : Number(payload.seq) };
  for (const metric of payload.metrics || []) line[metric.name] = plain(metric);
  console.log(JSON.stringify(line));
});

process.on("SIGHUP", () => {
  const metrics = [{ name: "Node Control/Rebirth", type: "Boolean", value: true }];
  const command = codec.encodePayload({ timestamp: Date.now(), metrics });
  client.client.publish(`spBv1.0/${group}/NCMD/${node}`, Buffer.from(command));
});
