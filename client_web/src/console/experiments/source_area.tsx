import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

import { text } from './text';

/** Selects a line, counted from 1, and brings it to the middle of the text area. */
export function goToLine(area: HTMLTextAreaElement, line: number): void {
  const lines = area.value.split('\n');
  const index = Math.min(line, lines.length) - 1;
  const start = lines.slice(0, index).reduce((sum, each) => sum + each.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + lines[index].length);
  const lineHeightPx = parseFloat(getComputedStyle(area).lineHeight);
  area.scrollTo(0, index * lineHeightPx - area.clientHeight / 2);
}

/** A plain text area, so that undo, input methods and screen readers work, with numbered lines. */
export function SourceArea(props: {
  area: RefObject<HTMLTextAreaElement>;
  source: string;
  /** From 1, or 0 for none. */
  markedLine: number;
  onEdit: (source: string) => void;
}): JSX.Element {
  const { area, source } = props;
  const numbers = useRef<HTMLOListElement>(null);
  const lineCount = source.split('\n').length;
  const followScroll = () => {
    numbers.current!.style.translate = `0 ${-area.current!.scrollTop}px`;
  };
  useLayoutEffect(() => area.current!.setSelectionRange(0, 0), []);
  // A mistake at the very end of the file may be reported on the line after its last.
  const markedLine = Math.min(props.markedLine, lineCount);
  return (
    <div class="source">
      <ol ref={numbers} aria-hidden="true">
        {Array.from({ length: lineCount }, (_, index) => (
          <li class={index + 1 === markedLine ? 'marked' : undefined}>
            <span>{index + 1}</span>
          </li>
        ))}
      </ol>
      <textarea
        ref={area}
        aria-label={text.source}
        aria-invalid={markedLine > 0}
        autofocus
        autocapitalize="off"
        spellcheck={false}
        wrap="off"
        value={source}
        onInput={(event) => props.onEdit(event.currentTarget.value)}
        onScroll={followScroll}
      />
    </div>
  );
}
