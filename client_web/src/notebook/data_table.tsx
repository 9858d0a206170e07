import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import type { Notebook } from '../generated/notebook_pb';
import { significant } from '../text/numbers';
import { sceneText } from '../text/scene_words';
import { useDraft } from '../widgets/draft';
import { Icon, IconButton } from '../widgets/icon';
import { QuantityChoice } from '../widgets/quantity_choice';
import { saveFile } from '../widgets/save_file';
import type { BenchDesk } from './bench_desk';
import { tableCsv } from './table_csv';
import { text } from './text';

interface TableProps {
  desk: BenchDesk;
  notebook: Notebook;
}

function Rows({ desk, notebook: { columns, rows } }: TableProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const chosen = [...columns.keys()].filter((index) => columns[index].chosen);
  const newestId = useRef(0);
  useEffect(() => {
    const id = rows.at(-1)?.id ?? 0;
    if (id > newestId.current) frame.current!.scrollTop = frame.current!.scrollHeight;
    newestId.current = id;
  }, [rows]);
  const deleteRow = (id: number) => {
    // The button is about to go, and would take the keyboard's place with it.
    frame.current!.focus();
    void desk.act({ case: 'deleteRow', value: id });
  };
  return (
    <div ref={frame} class="table-frame" tabIndex={0} role="group" aria-label={text.table}>
      <table>
        <thead>
          <tr>
            <th scope="col" aria-label={text.row} />
            {chosen.map((index) => (
              <th scope="col">
                {sceneText(columns[index].quantity?.title)}
                <small>{columns[index].quantity?.unit}</small>
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map(({ id, values }, place) => (
            <tr key={id} data-row={id}>
              <th scope="row">{place + 1}</th>
              {chosen.map((index) => (
                <td>{significant(values[index])}</td>
              ))}
              <td>
                <IconButton
                  icon="trash"
                  label={text.deleteRow(place + 1)}
                  onClick={() => deleteRow(id)}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function ClearQuestion(props: { rows: number; onAnswer: (clear: boolean) => void }): JSX.Element {
  const keep = useRef<HTMLButtonElement>(null);
  useEffect(() => keep.current?.focus(), []);
  return (
    <div
      class="question"
      role="alertdialog"
      aria-label={text.clearQuestion(props.rows)}
      onKeyDown={({ key }) => key === 'Escape' && props.onAnswer(false)}
    >
      <span>{text.clearQuestion(props.rows)}</span>
      <button ref={keep} onClick={() => props.onAnswer(false)}>
        {text.keep}
      </button>
      <button class="danger" onClick={() => props.onAnswer(true)}>
        {text.clearTable}
      </button>
    </div>
  );
}

/** The group's table, with what chooses its columns, clears it and downloads it. */
export function DataTable({ desk, notebook }: TableProps): JSX.Element {
  const { columns, rows } = notebook;
  const clearButton = useRef<HTMLButtonElement>(null);
  const [asking, setAsking] = useState(false);
  const chosen = columns.filter((column) => column.chosen);
  const chosenIds = useDraft(chosen.map(({ quantity }) => quantity?.id ?? ''));
  const chooseColumns = (ids: string[]) => {
    chosenIds.edit(ids);
    chosenIds.settle(desk.act({ case: 'chooseColumns', value: { ids } }));
  };
  const answer = (clear: boolean) => {
    setAsking(false);
    clearButton.current?.focus();
    if (clear) void desk.act({ case: 'clearTable', value: {} });
  };
  const download = () => {
    const name = `bench-${desk.bench.id}-${desk.bench.info.experiment}-table.csv`;
    saveFile(name, [new TextEncoder().encode(tableCsv(notebook))]);
  };
  return (
    <>
      <div class="heading">
        <h3>{text.table}</h3>
        <button
          title={text.downloadTable}
          disabled={rows.length === 0 || chosen.length === 0}
          onClick={download}
        >
          <Icon name="download" />
          {text.downloadCsv}
        </button>
        <button ref={clearButton} disabled={rows.length === 0} onClick={() => setAsking(true)}>
          {text.clear}
        </button>
      </div>
      {asking && <ClearQuestion rows={rows.length} onAnswer={answer} />}
      {rows.length > 0 ? <Rows desk={desk} notebook={notebook} /> : <small>{text.noRows}</small>}
      {rows.length > 0 && chosen.length === 0 && <small>{text.noColumns}</small>}
      {columns.length > 0 && (
        <details>
          <summary>{text.columns}</summary>
          <QuantityChoice
            quantities={columns.flatMap(({ quantity }) => quantity ?? [])}
            chosenIds={chosenIds.value}
            onChoose={chooseColumns}
          />
        </details>
      )}
    </>
  );
}
