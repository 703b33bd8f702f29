import { useState } from "preact/hooks";
import { type Day, entryOf } from "../model/day";
import { acknowledge, type Notice } from "../model/notices";
import { formatDuration, formatMinute, secondsOf } from "../model/time";
import { LongList } from "./long-list";

/** The time, the text with its train picked out, and what is news. */
export function NoticeText({ notice: { instruction, from, news } }: { notice: Notice }) {
  const { text, train, wait } = instruction;
  const at = text.indexOf(` ${train} `) + 1;
  return (
    <>
      <time>{formatMinute(from)}</time>
      <span class="text">
        {text.slice(0, at)}
        {at > 0 && <strong>{train}</strong>}
        {text.slice(at > 0 ? at + train.length : 0)}
      </span>
      <span class="aside">
        {secondsOf(wait) > 0 && (
          <span class="muted" title="The wait">
            {formatDuration(secondsOf(wait))}
          </span>
        )}
        {news && <span class={`chip ${news.kind}`}>{news.kind}</span>}
      </span>
    </>
  );
}

interface Props {
  day: Day;
  followed?: string;
  onPick: (notice: Notice) => void;
}

export function Instructions({ day, followed, onPick }: Props) {
  const [seenAt, setSeenAt] = useState(0);
  const notices = acknowledge(day.notices, seenAt, Date.now());
  const unseen = notices.filter(({ news }) => news).length;
  const row = (notice: Notice) => {
    const { key, news, instruction } = notice;
    const cause = entryOf(day, instruction.causeEvent);
    return (
      <li key={key}>
        <button
          class={`row notice ${news?.kind ?? ""}`}
          aria-current={instruction.train === followed}
          title={cause && `Cause: ${cause.text}`}
          onClick={() => onPick(notice)}
        >
          <NoticeText notice={notice} />
        </button>
      </li>
    );
  };
  return (
    <section class="panel instructions" aria-label="Instructions">
      <header>
        <h2>
          Instructions <span class="count">{day.schedule.instructions.length}</span>
        </h2>
        <span role="status">
          {unseen > 0 && (
            <button class="quiet link" onClick={() => setSeenAt(Date.now())}>
              Mark {unseen} as seen
            </button>
          )}
        </span>
      </header>
      <LongList
        items={notices}
        row={row}
        whenEmpty="Nothing to do. No train needs to be held or moved."
      />
    </section>
  );
}
