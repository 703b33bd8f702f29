import { Role } from "../server/api";
import type { Territory } from "../server/use-territory";
import { Icon } from "./icon";

export function LostBanner({ territory: { link, day } }: { territory: Territory }) {
  if (link.state !== "lost") return null;
  return (
    <div class="lost-banner" role="alert">
      <Icon name="alert" />
      <strong>Connection lost at {link.since.toLocaleTimeString("en-GB")}.</strong>
      {day && <span>What you see is out of date. Do not act on it.</span>}
      <span class="one-line reason" title={link.reason}>
        Trying again: {link.reason}
      </span>
    </div>
  );
}

/** In place of the graph, while there is no day to show. */
export function Vacancy({ territory: { link, pulse } }: { territory: Territory }) {
  if (link.state !== "vacant") {
    return (
      <main class="vacancy">
        <h2>{link.state === "lost" ? "Waiting for the server" : "Loading…"}</h2>
      </main>
    );
  }
  if (pulse?.name && pulse.role === Role.UNSPECIFIED) {
    return (
      <main class="vacancy">
        <h2>
          {pulse.territory
            ? `${pulse.name} has no role in “${pulse.territory}”`
            : `No territory of ${pulse.name}’s has a timetable yet`}
        </h2>
      </main>
    );
  }
  return (
    <main class="vacancy">
      <h2>
        {pulse?.territory
          ? `The server has no territory “${pulse.territory}”`
          : "The server has no timetable yet"}
      </h2>
      <p>
        It will appear here once it is loaded with <code>meetpass load TIMETABLE</code>.
      </p>
    </main>
  );
}
