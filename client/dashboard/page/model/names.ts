/** Names that are no longer than this are left as they are. */
const SHORT = 20;

/**
 * The first words that three quarters of some long names share, such as "Stazione di ", with the
 * space after them. They tell no two apart, so where room is short they are left out.
 */
export function sharedPrefix(names: string[]): string {
  if (names.length < 4 || names.every(({ length }) => length <= SHORT)) return "";
  const counts = new Map<string, number>();
  for (const name of names) {
    for (const { index } of name.matchAll(/ (?=\S)/g)) {
      const prefix = name.slice(0, index + 1);
      counts.set(prefix, (counts.get(prefix) ?? 0) + 1);
    }
  }
  const shared = [...counts].filter(([, count]) => count >= 0.75 * names.length);
  return shared.reduce(
    (longest, [prefix]) => (prefix.length > longest.length ? prefix : longest),
    "",
  );
}
