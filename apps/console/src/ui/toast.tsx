import { CircleAlert, CircleCheck } from 'lucide-react';
import { useEffect, useState } from 'react';

const SHOWN_MS = { good: 4000, bad: 10_000 };

interface Toast {
  readonly message: string;
  readonly tone: keyof typeof SHOWN_MS;
}

let show: ((toast: Toast) => void) | undefined;

/** Says briefly what has just happened, to a screen reader too. */
export function toast(message: string, tone: Toast['tone'] = 'good'): void {
  show?.({ message, tone });
}

export function Toasts() {
  const [current, setCurrent] = useState<Toast>();
  useEffect(() => {
    show = setCurrent;
    const timer = current && setTimeout(() => setCurrent(undefined), SHOWN_MS[current.tone]);
    return () => clearTimeout(timer);
  }, [current]);
  // The attribute keeps an open dialog from hiding it from assistive technology.
  return (
    <div className="toasts" role="status" data-react-aria-top-layer>
      {current && (
        <div className={`toast tone-${current.tone}`}>
          {current.tone === 'good' ? <CircleCheck aria-hidden /> : <CircleAlert aria-hidden />}
          {current.message}
        </div>
      )}
    </div>
  );
}
