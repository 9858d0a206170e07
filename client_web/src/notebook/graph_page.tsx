import { create } from '@bufbuild/protobuf';
import type { JSX } from 'preact';

import {
  FitKind,
  type GraphAxis,
  GraphAxisSchema,
  type GraphChoice,
  GraphChoiceSchema,
  GraphSource,
  type Notebook,
  type Quantity,
  StretchSchema,
} from '../generated/notebook_pb';
import { sceneText, titleWithUnit } from '../text/scene_words';
import { useDraft } from '../widgets/draft';
import type { BenchDesk } from './bench_desk';
import { GraphPlot } from './graph_plot';
import type { Range } from './graph_range';
import { ReadingList } from './reading_list';
import { StretchFields } from './stretch_fields';
import { text } from './text';

/** The powers that straighten the curves of a school course, with "v" for the axis's letter. */
const powers = new Map([
  [1, 'v'],
  [2, 'v²'],
  [3, 'v³'],
  [0.5, '√v'],
  [-1, '1/v'],
  [-2, '1/v²'],
  [-0.5, '1/√v'],
]);

const axisOf = (quantity = '', power = 1): GraphAxis =>
  create(GraphAxisSchema, { quantity, power });

function quantitiesOf({ columns, runQuantities }: Notebook, source: GraphSource): Quantity[] {
  if (source === GraphSource.RUN) return runQuantities;
  const chosenFirst = [...columns].sort((a, b) => Number(b.chosen) - Number(a.chosen));
  return chosenFirst.flatMap(({ quantity }) => quantity ?? []);
}

function AxisRow(props: {
  letter: 'x' | 'y';
  axis: GraphAxis | undefined;
  quantities: Quantity[];
  onChoose: (axis: GraphAxis) => void;
}): JSX.Element {
  const { letter, axis, quantities, onChoose } = props;
  const power = axis?.power || 1;
  const known = quantities.some(({ id }) => id === axis?.quantity);
  const offered = powers.has(power) ? [...powers] : [...powers, [power, `v^${power}`] as const];
  return (
    <div class="choice-row">
      <span>
        <i>{letter}</i>
      </span>
      <select
        aria-label={text[`${letter}Axis`]}
        value={known ? axis?.quantity : ''}
        onChange={(event) => onChoose(axisOf(event.currentTarget.value, power))}
      >
        <option value="" hidden>
          {text.choose}
        </option>
        {quantities.map((quantity) => (
          <option key={quantity.id} value={quantity.id}>
            {titleWithUnit(quantity)}
          </option>
        ))}
      </select>
      <select
        class="power"
        aria-label={text[`${letter}Power`]}
        value={power}
        onChange={(event) => onChoose(axisOf(axis?.quantity, Number(event.currentTarget.value)))}
      >
        {offered.map(([value, label]) => (
          <option key={value} value={value}>
            {label.replace('v', letter)}
          </option>
        ))}
      </select>
    </div>
  );
}

/** The group's graph, with what chooses it and what the fit gives. The server does the sums. */
export function GraphPage(props: { desk: BenchDesk; notebook: Notebook }): JSX.Element {
  const { desk, notebook } = props;
  const { graph } = notebook;
  // A second change may be made before the server has reported the first.
  const draft = useDraft(graph?.choice ?? create(GraphChoiceSchema));
  const reported = graph?.choice?.source === draft.value.source ? graph.choice : undefined;
  const { x = reported?.x, y = reported?.y, fit } = draft.value;
  const source = draft.value.source || GraphSource.TABLE;
  const quantities = quantitiesOf(notebook, source);
  const choose = (changes: Partial<GraphChoice>) => {
    const choice = { ...draft.value, source, ...changes };
    draft.edit(choice);
    draft.settle(desk.act({ case: 'chooseGraph', value: choice }));
  };
  // The server picks sensible axes where the choice has none.
  const chooseSource = (chosen: GraphSource) =>
    choose({ source: chosen, x: undefined, y: undefined, stretch: undefined });
  // The server takes new points of the run when it is asked for the graph that it already shows.
  const takeNewest = () => {
    if (draft.value.stretch) choose({ stretch: undefined });
    choose({ stretch: undefined });
  };
  const chooseStretch = (ends: Range | undefined) =>
    ends?.join() !== stretch?.join() &&
    choose({ stretch: ends && create(StretchSchema, { from: ends[0], to: ends[1] }) });
  const stretch =
    draft.value.stretch && ([draft.value.stretch.from, draft.value.stretch.to] as Range);
  const option = (label: string, pressed: boolean, onClick: () => unknown) => (
    <button aria-pressed={pressed} onClick={() => pressed || onClick()}>
      {label}
    </button>
  );
  const fits = [
    [FitKind.UNSPECIFIED, text.noFit],
    [FitKind.LINE, text.line],
    [FitKind.PARABOLA, text.parabola],
    [FitKind.SINE, text.sine],
  ] as const;

  return (
    <>
      <div class="choice-row" role="group" aria-label={text.source}>
        {option(text.fromTable, source === GraphSource.TABLE, () =>
          chooseSource(GraphSource.TABLE),
        )}
        {option(text.fromRun, source === GraphSource.RUN, () => chooseSource(GraphSource.RUN))}
        {source === GraphSource.RUN && <button onClick={takeNewest}>{text.refresh}</button>}
      </div>
      <AxisRow
        letter="y"
        axis={y}
        quantities={quantities}
        onChoose={(axis) => choose({ y: axis })}
      />
      <AxisRow
        letter="x"
        axis={x}
        quantities={quantities}
        onChoose={(axis) => choose({ x: axis, stretch: undefined })}
      />
      {graph && graph.x.length > 0 && (
        <GraphPlot graph={graph} stretch={stretch} onStretch={chooseStretch} />
      )}
      <div class="choice-row" role="group" aria-label={text.fit}>
        <span>{text.fit}</span>
        {fits.map(([kind, label]) => option(label, kind === fit, () => choose({ fit: kind })))}
      </div>
      {graph?.problem && <p class="notice">{sceneText(graph.problem)}</p>}
      {graph?.equation && <p class="equation">{graph.equation}</p>}
      {graph && graph.results.length > 0 && <ReadingList readings={graph.results} />}
      {graph && graph.x.length > 0 && (
        <StretchFields
          stretch={stretch}
          whole={[Math.min(...graph.x), Math.max(...graph.x)]}
          onStretch={chooseStretch}
        />
      )}
    </>
  );
}
