#pragma once

// What Patina asks for when it connects, and what it makes of the broker's answer. This header and
// connection.h include Paho, so only this folder's .cpp files include them.

#include <string>

#include <mqtt/async_client.h>

#include "core/mqtt/session.h"

namespace patina::mqtt {

namespace paho = ::mqtt;

int protocol_of(const Settings& settings);
// `terms` are those that earlier attempts have learnt.
paho::connect_options connect_options(const Session::Options& options, const BrokerTerms& terms);
void read_terms(const paho::connect_response& answer, const Settings& settings, BrokerTerms& terms);

// Paho puts the broker's code in one of two places, by packet and version. Its own are negative.
int broker_code(const paho::exception& error);
std::string explain_failed_connection(const paho::exception& error, const Settings& settings);

}  // namespace patina::mqtt
