const NAMES = [
  "paper",
  "text",
  "muted",
  "grid",
  "grid-strong",
  "track",
  "double-track",
  "past",
  "timetable",
  "on-time",
  "late",
  "very-late",
  "preview",
  "now",
  "closure",
  "highlight",
] as const;

/** The theme's colours, which style/theme.css defines. */
export type Palette = Record<(typeof NAMES)[number], string>;

export function readPalette(element: Element): Palette {
  const style = getComputedStyle(element);
  return Object.fromEntries(
    NAMES.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]),
  ) as Palette;
}

export const font = (weight: number, size: number) =>
  `${weight} ${size}px "Inter Variable", system-ui, sans-serif`;
