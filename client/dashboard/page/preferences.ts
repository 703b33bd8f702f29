import { useLayoutEffect, useState } from "preact/hooks";

/** State that is kept in the page's address, so that a bookmark or a wall display has it. */
export function useParameter(name: string): [string, (value: string) => void] {
  const [value, setValue] = useState(new URLSearchParams(location.search).get(name) ?? "");
  const change = (changed: string) => {
    const url = new URL(location.href);
    if (changed) url.searchParams.set(name, changed);
    else url.searchParams.delete(name);
    history.replaceState(null, "", url);
    setValue(changed);
  };
  return [value, change];
}

/** A browser may forbid storage, and the choice then lasts only as long as the address. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/** The theme in the address, else the one last chosen, else the system's; and a way to switch. */
export function useTheme(): [string, () => void] {
  const [named, setNamed] = useParameter("theme");
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme =
    [named, storage()?.getItem("theme")].find((each) => each === "light" || each === "dark") ??
    system;
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  const switchTheme = () => {
    const other = theme === "dark" ? "light" : "dark";
    storage()?.setItem("theme", other);
    setNamed(other);
  };
  return [theme, switchTheme];
}
