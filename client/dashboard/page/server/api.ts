// The messages that the page uses, as generated from the .proto files.
export * from "../generated/client/dashboard/update_pb";
export * from "../generated/meetpass/v1/advice_pb";
export * from "../generated/meetpass/v1/event_pb";
export * from "../generated/meetpass/v1/schedule_pb";
export * from "../generated/meetpass/v1/service_pb";
export * from "../generated/meetpass/v1/timetable_pb";
