"""Just enough MQTT 3.1.1 to make a load that costs almost nothing to send."""

import socket
import threading
from typing import Iterator

Message = tuple[str, bytes]

CONNECT, PUBLISH_QOS_1, SUBSCRIBE = 0x10, 0x32, 0x82


def packet(kind: int, body: bytes) -> bytes:
    length, size = bytearray(), len(body)
    while size >= 128:
        length.append(size % 128 + 128)
        size //= 128
    return bytes([kind, *length, size]) + body


def text(value: str) -> bytes:
    return len(value).to_bytes(2, "big") + value.encode()


def encode(messages: list[Message]) -> bytes:
    return b"".join(
        packet(PUBLISH_QOS_1, text(topic) + (i % 65535 + 1).to_bytes(2, "big") + payload)
        for i, (topic, payload) in enumerate(messages))


class Connection:
    def __init__(self, port: int) -> None:
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=300)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream = self.socket.makefile("rb")
        self.socket.sendall(packet(CONNECT, text("MQTT") + b"\x04\x02\0\0" + text("")))
        self.next_packet()

    def next_packet(self) -> bytes:
        self.stream.read(1)
        size, shift = 0, 0
        while (byte := self.stream.read(1)[0]) >= 128:
            size, shift = size + ((byte - 128) << shift), shift + 7
        return self.stream.read(size + (byte << shift))

    def subscribe(self, topic_filter: str) -> Iterator[Message]:
        """At QoS 0, so that there is nothing to acknowledge."""
        self.socket.sendall(packet(SUBSCRIBE, b"\0\1" + text(topic_filter) + b"\0"))
        self.next_packet()
        return self.messages()

    def messages(self) -> Iterator[Message]:
        while True:
            body = self.next_packet()
            end = 2 + int.from_bytes(body[:2], "big")
            yield body[2:end].decode(), body[end:]

    def send(self, encoded: bytes, count: int) -> None:
        """Returns once the broker has acknowledged all of them."""
        acknowledgements = threading.Thread(target=self.stream.read, args=(4 * count,))
        acknowledgements.start()
        self.socket.sendall(encoded)
        acknowledgements.join()
