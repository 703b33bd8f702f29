"""A CTC feed: sends the events on standard input, one JSON object a line, and loses none.

    feeder.py [TERRITORY] < events.jsonl
"""

import queue
import sys
import time
import uuid
from collections.abc import Iterator

import grpc
from connection import connect, metadata, raise_unless_passing
from google.protobuf import json_format
from meetpass.v1.event_pb2 import Event
from meetpass.v1.service_pb2 import FeedEventsRequest, FeedEventsResponse


class Feed:
    def __init__(self) -> None:
        self.stub = connect()
        self.open()

    def open(self) -> None:
        self.requests: queue.SimpleQueue[FeedEventsRequest | None] = queue.SimpleQueue()
        self.answers: Iterator[FeedEventsResponse] = self.stub.FeedEvents(
            iter(self.requests.get, None), metadata=metadata(), wait_for_ready=True
        )

    def send(self, request: FeedEventsRequest) -> FeedEventsResponse:
        """Sends it until it is answered. Its id makes it count once."""
        while True:
            self.requests.put(request)
            try:
                return next(self.answers)
            except grpc.RpcError as error:
                self.close()
                raise_unless_passing(error)
                time.sleep(1)
                self.open()

    def close(self) -> None:
        self.requests.put(None)


def main(territory: str = "") -> int:
    feed = Feed()
    refused = False
    day = 0  # After the first answer, so that no event that is sent again lands on the next day.
    for number, line in enumerate(sys.stdin, start=1):
        if not line.strip():
            continue
        try:
            event = json_format.Parse(line, Event())
        except json_format.ParseError as error:
            print(f"line {number}: {error}", file=sys.stderr)
            refused = True
            continue
        event.id = event.id or str(uuid.uuid4())
        answer = feed.send(FeedEventsRequest(territory=territory, event=event, day=day))
        day = day or answer.day
        refused |= bool(answer.refusal)
        print(f"{event.id}: {answer.refusal or f'number {answer.sequence}'}", flush=True)
    feed.close()
    return 2 if refused else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))
