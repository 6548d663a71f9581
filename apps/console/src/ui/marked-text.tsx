import { Fragment, useMemo } from 'react';
import { type Mark, piecesOf } from '../text/pieces';

/** A text with its findings marked. A label is drawn by the style sheet, so it is not copied with the text. */
export function MarkedText({ label, text, marks = [] }: { label: string; text: string; marks?: readonly Mark[] }) {
  const pieces = useMemo(() => piecesOf(text, marks), [text, marks]);
  return (
    <div className="marked" role="group" aria-label={label} tabIndex={0}>
      {pieces.map((piece, index) =>
        piece.labels ? (
          <mark key={index} data-label={piece.labels.join(', ') || undefined}>
            {piece.text}
          </mark>
        ) : (
          <Fragment key={index}>{piece.text}</Fragment>
        ),
      )}
    </div>
  );
}
