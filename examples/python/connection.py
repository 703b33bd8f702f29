"""Reaches the server by the variables MEETPASS_SERVER, MEETPASS_CA and MEETPASS_TOKEN."""

import os
from pathlib import Path

import grpc
from meetpass.v1.service_pb2_grpc import ReschedulingServiceStub

OPTIONS = [
    ("grpc.max_receive_message_length", 256 << 20),
    ("grpc.keepalive_time_ms", 10_000),
    ("grpc.enable_http_proxy", 0),
]


def connect() -> ReschedulingServiceStub:
    address = os.environ.get("MEETPASS_SERVER", "127.0.0.1:50051")
    if authority := os.environ.get("MEETPASS_CA"):
        credentials = grpc.ssl_channel_credentials(Path(authority).read_bytes())
        return ReschedulingServiceStub(grpc.secure_channel(address, credentials, OPTIONS))
    if metadata() and address.rpartition(":")[0] not in ("127.0.0.1", "localhost", "[::1]"):
        raise SystemExit("a token is not sent in clear; set MEETPASS_CA")
    return ReschedulingServiceStub(grpc.insecure_channel(address, OPTIONS))


def metadata() -> list[tuple[str, str]]:
    token = os.environ.get("MEETPASS_TOKEN")
    return [("authorization", f"Bearer {token}")] if token else []


def raise_unless_passing(error: grpc.RpcError) -> None:
    """A server that is down or restarting is worth waiting for. Anything else ends the program."""
    if error.code() != grpc.StatusCode.UNAVAILABLE:
        raise SystemExit(f"{error.code().name}: {error.details()}")
