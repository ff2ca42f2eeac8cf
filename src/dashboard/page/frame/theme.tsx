import { type JSX, createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { Button } from "../ui/button.js";
import { Icon } from "../ui/icon.js";
import { useRemembered } from "../ui/use-remembered.js";

type ThemeName = "light" | "dark";

export const Theme = createContext<ThemeName>("light");

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = (): ThemeName => (prefersDark.matches ? "dark" : "light");
const otherThan = (theme: ThemeName): ThemeName => (theme === "dark" ? "light" : "dark");

/** The system's theme, unless the other has been chosen. */
export function useTheme(): [theme: ThemeName, toggle: () => void] {
  const [system, setSystem] = useState(systemTheme);
  const [chosen, choose] = useRemembered<ThemeName | null>("theme", null);
  useEffect(() => {
    const follow = (): void => setSystem(systemTheme());
    prefersDark.addEventListener("change", follow);
    return () => prefersDark.removeEventListener("change", follow);
  }, []);
  const theme = chosen ?? system;
  // Not in an effect: the charts' own effects come first, and read their colours from the page.
  document.documentElement.dataset.theme = theme;
  return [theme, () => choose(theme === system ? otherThan(theme) : null)];
}

export function ThemeButton({ onClick }: { onClick: () => void }): JSX.Element {
  const other = otherThan(useContext(Theme));
  return (
    <Button kind="quiet" label={`Use the ${other} theme`} onClick={onClick}>
      <Icon name={other === "dark" ? "moon" : "sun"} />
    </Button>
  );
}
