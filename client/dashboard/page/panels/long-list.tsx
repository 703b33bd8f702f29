import type { JSX } from "preact";
import { useState } from "preact/hooks";

const PAGE = 80;

interface Props<Item> {
  items: Item[];
  /** Returns an `li` with a key. */
  row: (item: Item) => JSX.Element;
  whenEmpty: string;
}

/** Lists only as many as are asked for, so that a day of thousands stays quick. */
export function LongList<Item>({ items, row, whenEmpty }: Props<Item>) {
  const [count, setCount] = useState(PAGE);
  if (items.length === 0) return <p class="scroll empty">{whenEmpty}</p>;
  return (
    <div class="scroll">
      <ol>{items.slice(0, count).map(row)}</ol>
      {items.length > count && (
        <button class="quiet more" onClick={() => setCount(count * 2)}>
          Show more ({items.length - count} left)
        </button>
      )}
    </div>
  );
}
