import { useLayoutEffect } from "preact/hooks";

interface Binding {
  keys: string[];
  /** In the help, if not the first key. */
  shown?: string;
  does: string;
}

const bindings = {
  pan: { keys: ["ArrowLeft", "ArrowRight"], shown: "← →", does: "Earlier, later" },
  step: {
    keys: ["ArrowUp", "ArrowDown"],
    shown: "↑ ↓",
    does: "Along the followed train, or the line",
  },
  zoom: { keys: ["-", "+", "="], shown: "− +", does: "Zoom time" },
  zoomLine: { keys: ["<", ">"], shown: "< >", does: "Zoom distance" },
  now: { keys: ["n"], does: "Back to now" },
  wholeDay: { keys: ["w"], does: "The whole day" },
  nextTrain: { keys: ["k", "j"], shown: "K J", does: "Follow the previous train, the next" },
  find: { keys: ["/"], does: "Find a train" },
  delay: { keys: ["d"], does: "Report a delay" },
  hold: { keys: ["h"], does: "Hold a train" },
  closure: { keys: ["c"], does: "Close a track" },
  meet: { keys: ["m"], does: "Pin a meet" },
  alternatives: { keys: ["a"], does: "Compare alternatives" },
  safetyTimes: { keys: ["s"], does: "Safety times" },
  theme: { keys: ["t"], does: "Light or dark" },
  help: { keys: ["?"], does: "This help" },
  back: { keys: ["Escape"], shown: "Esc", does: "Discard the form, or stop following" },
};

export const KEYS: Record<keyof typeof bindings, Binding> = bindings;

/** Each is told -1 for the first key of its binding, and 1 for any other. */
export type KeyHandlers = Partial<Record<keyof typeof KEYS, (sign: number) => void>>;

function isForShortcuts({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (!(target instanceof Element) || target.closest("dialog")) return false;
  // AltGr, which some layouts need for these keys, comes as both Ctrl and Alt.
  if (metaKey || ctrlKey !== altKey) return false;
  if (key.startsWith("Arrow")) return target.matches("body, canvas");
  return key === "Escape" || !target.matches("select, input:not([type=radio], [type=checkbox])");
}

export function useKeys(handlers: KeyHandlers) {
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (!isForShortcuts(event)) return;
      const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
      for (const [name, handler] of Object.entries(handlers)) {
        const index = KEYS[name as keyof typeof KEYS].keys.indexOf(key);
        if (index < 0) continue;
        event.preventDefault();
        handler(index === 0 ? -1 : 1);
      }
    };
    addEventListener("keydown", onKey);
    return () => {
      removeEventListener("keydown", onKey);
    };
  });
}
