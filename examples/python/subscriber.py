"""Prints each new schedule's instructions, and carries on across a restart of the server.

    subscriber.py [TERRITORY]
"""

import sys
import time

import grpc
from connection import connect, metadata, raise_unless_passing
from meetpass.v1.schedule_pb2 import ScheduledTrain
from meetpass.v1.service_pb2 import WatchScheduleRequest, WatchScheduleResponse


def show(update: WatchScheduleResponse, trains: dict[str, ScheduledTrain]) -> None:
    schedule = update.schedule
    if update.snapshot:
        trains.clear()
    trains.update((train.id, train) for train in schedule.trains)
    late = schedule.summary.delayed_trains
    print(f"revision {schedule.revision}: {late} of {len(trains)} trains are late")
    for instruction in schedule.instructions:
        print(f"  {instruction.text}")
    sys.stdout.flush()


def main(territory: str = "") -> None:
    stub = connect()
    trains: dict[str, ScheduledTrain] = {}
    request = WatchScheduleRequest(territory=territory)
    while True:
        try:
            for update in stub.WatchSchedule(request, metadata=metadata(), wait_for_ready=True):
                show(update, trains)
        except grpc.RpcError as error:
            raise_unless_passing(error)
            time.sleep(1)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:2])
    except KeyboardInterrupt:
        pass
