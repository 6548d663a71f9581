import { useState } from 'react';

const STORED = 'sallyport-theme';

/** Until a theme is chosen, the system's holds. */
export function applySavedTheme(): void {
  try {
    const saved = localStorage.getItem(STORED);
    if (saved) document.documentElement.dataset.theme = saved;
  } catch {
    // The browser forbids storage, so there is nothing saved.
  }
}

function isDarkNow(): boolean {
  const { theme } = document.documentElement.dataset;
  return theme ? theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
}

export function useTheme(): { isDark: boolean; flip: () => void } {
  const [isDark, setIsDark] = useState(isDarkNow);
  const flip = (): void => {
    const theme = isDarkNow() ? 'light' : 'dark';
    document.documentElement.dataset.theme = theme;
    setIsDark(theme === 'dark');
    try {
      localStorage.setItem(STORED, theme);
    } catch {
      // The choice then lasts as long as the page.
    }
  };
  return { isDark, flip };
}
