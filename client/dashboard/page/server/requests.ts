import { create, fromJsonString, toJsonString } from "@bufbuild/protobuf";
import {
  type Event,
  ReportEventRequestSchema,
  WhatIfRequestSchema,
  type WhatIfResponse,
  WhatIfResponseSchema,
} from "./api";
import { currentToken } from "./token";

/** The server does not know who is asking. */
export class Unknown extends Error {}

/** Throws an Error whose message is for the dispatcher. */
export async function call(path: string, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  if (currentToken()) headers.set("Authorization", `Bearer ${currentToken()}`);
  const response = await fetch(path, { ...init, headers }).catch(() => {
    throw new Error("the dashboard does not answer");
  });
  if (response.ok) return response;
  const reason = (await response.text()).trim() || response.statusText;
  throw response.status === 401 ? new Unknown(reason) : new Error(reason);
}

async function post(path: string, body: string): Promise<string> {
  const headers = { "Content-Type": "application/json" };
  return (await call(path, { method: "POST", headers, body })).text();
}

/** The day that a request means. The server refuses it if another is running. */
export interface DayMeant {
  territory: string;
  day: bigint;
}

/** Safe to repeat, if the event has an id. */
export async function report({ territory, day }: DayMeant, event: Event): Promise<void> {
  const request = create(ReportEventRequestSchema, { territory, day, event });
  await post("api/report", toJsonString(ReportEventRequestSchema, request));
}

export async function whatIf(
  { territory, day }: DayMeant,
  events: Event[],
  alternatives: number,
): Promise<WhatIfResponse> {
  const request = create(WhatIfRequestSchema, { territory, day, events, alternatives });
  const answer = await post("api/what-if", toJsonString(WhatIfRequestSchema, request));
  return fromJsonString(WhatIfResponseSchema, answer);
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
