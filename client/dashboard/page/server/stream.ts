import { fromJsonString } from "@bufbuild/protobuf";
import { type Update, UpdateSchema } from "./api";
import { call, reasonOf, Unknown } from "./requests";

/** A stream that is silent for three pulses is dead. */
const SILENCE_MS = 7000;
const RETRY_MS = 1000;
/** A wall display has nobody to sign in, and must come back once its dashboard has a token. */
const LOCKED_RETRY_MS = 30_000;

export interface Listener {
  onUpdate(update: Update): void;
  onLost(reason: string): void;
  /** The server wants a token, or a better one. */
  onLocked(reason: string): void;
  /** The page is out of sight, and hears nothing until it is back. */
  onPaused(): void;
}

/** A page may outlive the program that served it, so fields that it does not know are passed over. */
export function parseUpdate(line: string): Update {
  return fromJsonString(UpdateSchema, line, { ignoreUnknownFields: true });
}

/** Never returns: a stream ends only by a fault, which is thrown. */
async function listen(territory: string, onUpdate: Listener["onUpdate"], attempt: AbortController) {
  let watchdog = 0;
  const expectMore = () => {
    clearTimeout(watchdog);
    watchdog = window.setTimeout(() => {
      attempt.abort(new Error("the server has gone silent"));
    }, SILENCE_MS);
  };
  try {
    expectMore();
    const query = new URLSearchParams({ territory }).toString();
    const response = await call(`api/watch?${query}`, { signal: attempt.signal });
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (;;) {
      const chunk = await reader?.read().catch(() => undefined);
      if (chunk?.value === undefined) throw new Error("the dashboard does not answer");
      const lines = chunk.value.split("\n");
      lines[0] = rest + (lines[0] ?? "");
      rest = lines.pop() ?? "";
      for (const line of lines) {
        const update = parseUpdate(line);
        if (update.fault) throw new Error(update.fault);
        onUpdate(update);
      }
      expectMore();
    }
  } finally {
    clearTimeout(watchdog);
  }
}

/**
 * Follows a territory over as many connections as it takes, until the result is called. A hidden
 * tab lets go of its connection, since a browser allows all tabs together only six.
 */
export function follow(territory: string, listener: Listener): () => void {
  // With no id given, later connections keep to the territory that the first one got.
  let chosen = territory;
  const onUpdate = (update: Update) => {
    chosen ||= update.pulse?.territory ?? "";
    listener.onUpdate(update);
  };
  let attempt: AbortController | undefined;
  let retry = 0;
  const hangUp = () => {
    clearTimeout(retry);
    attempt?.abort();
    attempt = undefined;
  };
  const connect = () => {
    hangUp();
    if (document.hidden) {
      listener.onPaused();
      return;
    }
    const own = (attempt = new AbortController());
    listen(chosen, onUpdate, own).catch((error: unknown) => {
      if (attempt !== own) return;
      const isLocked = error instanceof Unknown;
      if (isLocked) listener.onLocked(error.message);
      else listener.onLost(reasonOf(own.signal.reason ?? error));
      hangUp();
      retry = window.setTimeout(connect, isLocked ? LOCKED_RETRY_MS : RETRY_MS);
    });
  };
  document.addEventListener("visibilitychange", connect);
  connect();
  return () => {
    document.removeEventListener("visibilitychange", connect);
    hangUp();
  };
}
