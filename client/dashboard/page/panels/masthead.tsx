import type { Draft } from "../actions/draft";
import { formatMinute } from "../model/time";
import { Role } from "../server/api";
import type { Link, Territory } from "../server/use-territory";
import { Icon } from "./icon";

interface Props {
  territory: Territory;
  onChooseTerritory: (id: string) => void;
  /** Absent while nothing can be done. */
  onAct?: (kind: Draft["kind"]) => void;
  onSwitchTheme: () => void;
  onHelp: () => void;
  /** Absent unless someone has signed in. */
  onSignOut?: () => void;
}

const STATES: Record<Link["state"], string> = {
  connecting: "Connecting",
  live: "Live",
  vacant: "Waiting",
  locked: "Signed out",
  lost: "Offline",
};

const ACTIONS: [Draft["kind"], string, string][] = [
  ["delay", "Report delay", "D"],
  ["closure", "Close track", "C"],
  ["meet", "Pin meet", "M"],
];

function formatDate(date: string): string {
  const style = {
    weekday: "short",
    day: "numeric",
    month: "short",
    year: "numeric",
    timeZone: "UTC",
  } as const;
  return new Date(date).toLocaleDateString("en-GB", style).replace(",", "");
}

export function Masthead({
  territory: { link, pulse, day },
  onChooseTerritory,
  onAct,
  ...props
}: Props) {
  const territories = pulse?.territories ?? [];
  const shown = territories.find(({ id }) => id === pulse?.territory);
  const isAmbiguous = (name: string) => territories.filter((each) => each.name === name).length > 1;
  return (
    <header class="masthead">
      <h1>
        <img src="icon.svg" alt="" />
        Meetpass
      </h1>
      {territories.length > 0 && (
        <select
          aria-label="Territory"
          value={shown?.id ?? ""}
          onChange={(event) => onChooseTerritory(event.currentTarget.value)}
        >
          {!shown && <option value="">Choose a territory</option>}
          {territories.map(({ id, name }) => (
            <option key={id} value={id}>
              {!name ? id : isAmbiguous(name) ? `${name} (${id})` : name}
            </option>
          ))}
        </select>
      )}
      <span class="date muted">{shown?.serviceDate && formatDate(shown.serviceDate)}</span>
      {shown && pulse?.readOnly && <span class="chip">read-only</span>}
      {pulse && !pulse.readOnly && (
        <div class="buttons">
          {ACTIONS.map(([kind, name, key]) => (
            <button key={kind} disabled={!onAct} title={key} onClick={() => onAct?.(kind)}>
              {name}
            </button>
          ))}
        </div>
      )}
      {pulse?.name && (
        <span class="user one-line" title={pulse.name}>
          {pulse.name} {shown && <span class="muted">{Role[pulse.role].toLowerCase()}</span>}
        </span>
      )}
      {props.onSignOut && link.state !== "locked" && (
        <button class="quiet" onClick={props.onSignOut}>
          Sign out
        </button>
      )}
      <span
        class={`link-state ${link.state}`}
        role="status"
        title={day && `Revision ${day.schedule.revision}`}
      >
        {STATES[link.state]}
      </span>
      <time class="clock" title="The territory's clock">
        {day?.now === undefined ? "--:--" : formatMinute(day.now)}
      </time>
      <button
        class="quiet"
        aria-label="Switch theme"
        title="Light or dark (T)"
        onClick={props.onSwitchTheme}
      >
        <Icon name="theme" />
      </button>
      <button class="quiet" aria-label="Help" title="Keys and mouse (?)" onClick={props.onHelp}>
        <Icon name="help" />
      </button>
    </header>
  );
}
