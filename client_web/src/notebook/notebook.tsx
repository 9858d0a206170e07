import './notebook.css';

import { create } from '@bufbuild/protobuf';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { NotebookSchema } from '../generated/notebook_pb';
import { awaitsRelease, runStateOf } from '../room/run_state';
import { sceneText } from '../text/scene_words';
import { Icon } from '../widgets/icon';
import { type BenchDesk, press } from './bench_desk';
import { DataTable } from './data_table';
import { GraphPage } from './graph_page';
import { MeasurePage } from './measure_page';
import { text } from './text';

const pages = ['measure', 'table', 'graph'] as const;
const emptyNotebook = create(NotebookSchema);

/** A bench's instruments, table and graph, for the console and for a student's laptop. */
export function Notebook({ desk }: { desk: BenchDesk }): JSX.Element {
  const { info } = desk.bench;
  const notebook = desk.measurements?.notebook ?? emptyNotebook;
  const [page, setPage] = useState<(typeof pages)[number]>('measure');
  const state = runStateOf(info);
  const held = awaitsRelease(info);
  return (
    <div class="notebook" role="region" aria-label={text.notebook}>
      <div class="run-buttons">
        <button class={held ? 'urged' : undefined} onClick={() => press(desk, 'button_release')}>
          <Icon name="play" />
          {text.release}
        </button>
        <button onClick={() => press(desk, 'button_reset')}>
          <Icon name="reset" />
          {text.reset}
        </button>
        <button
          class="primary"
          title={text.recordHint}
          onClick={() => press(desk, 'button_record')}
        >
          <Icon name="record" />
          {text.record}
          {notebook.rows.length > 0 && (
            <span class="count" aria-hidden="true">
              {notebook.rows.length}
            </span>
          )}
        </button>
      </div>
      <div class="run-state" data-state={state}>
        <span aria-live="polite">
          {text[state]} {sceneText(info.fault)}
        </span>
        {(state === 'running' || state === 'paused') && (
          <button onClick={() => press(desk, info.paused ? 'button_resume' : 'button_pause')}>
            <Icon name={info.paused ? 'play' : 'pause'} />
            {info.paused ? text.resume : text.pause}
          </button>
        )}
      </div>
      <div class="pages">
        {pages.map((name) => (
          <button aria-pressed={page === name} onClick={() => setPage(name)}>
            {text[name]}
          </button>
        ))}
      </div>
      <div key={page} class="page" data-page={page}>
        {page === 'measure' && <MeasurePage desk={desk} />}
        {page === 'graph' && <GraphPage desk={desk} notebook={notebook} />}
        {/* The table is under the other pages too, for a screen that is tall enough for both. */}
        <DataTable desk={desk} notebook={notebook} />
      </div>
    </div>
  );
}
