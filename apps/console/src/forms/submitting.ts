import type { SyntheticEvent } from 'react';

/** A form's submit handler. The page is never left. */
export function submitting(work: () => void): (event: SyntheticEvent) => void {
  return (event) => {
    event.preventDefault();
    work();
  };
}
