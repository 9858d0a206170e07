import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';

import { type Node, NodeKind } from '../../generated/scene_pb';
import type { BenchMirror } from '../../room/bench_mirror';
import { awaitsRelease } from '../../room/run_state';
import { significant } from '../../text/numbers';
import { sceneText } from '../../text/scene_words';
import { useDraft } from '../../widgets/draft';
import { Icon, IconButton } from '../../widgets/icon';
import { cssColor, TrueTime } from '../format';
import { chartReadings, noiseFloor } from '../model/chart_readings';
import { chartWindow } from '../model/chart_window';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { LineChart } from '../widgets/line_chart';
import { RunsDialog } from './runs_dialog';

const stepS = 0.02;
const mostLegendRows = 5;

/** The chosen bench's charts, under the control that moves its time. */
export function Charts({ room }: { room: WatchedRoom }): JSX.Element {
  const { bench, benchId } = room;
  return (
    <section class="card charts" aria-label={text.charts}>
      {bench && <BenchCharts key={benchId} room={room} bench={bench} />}
    </section>
  );
}

function BenchCharts({ room, bench }: { room: WatchedRoom; bench: BenchMirror }): JSX.Element {
  const { info, latestMotion } = bench;
  const [showsRuns, setShowsRuns] = useState(false);
  const time = useDraft(latestMotion?.runTimeS ?? 0);
  const moving = useRef<{ goalS?: number; sent?: Promise<void> }>({}).current;

  // A drag gives more positions than calls can carry, so each call takes the newest.
  const sendGoals = async () => {
    for (let value; (value = moving.goalS) !== undefined;) {
      moving.goalS = undefined;
      const target = { case: 'toTimeS', value } as const;
      await room.instruct({ case: 'moveTime', value: { target } }, room.benchId);
    }
    moving.sent = undefined;
  };
  const moveTo = (timeS: number) => {
    moving.goalS = Math.max(timeS, latestMotion?.earliestTimeS ?? 0);
    time.edit(moving.goalS);
    time.settle((moving.sent ??= sendGoals()));
  };
  const step = (value: number) => {
    time.settle();
    void room.instruct(
      { case: 'moveTime', value: { target: { case: 'byS', value } } },
      room.benchId,
    );
  };
  const held = awaitsRelease(info);
  const togglePause = () => {
    time.settle();
    void room.instruct(
      held
        ? { case: 'latchBench', value: { latched: false } }
        : { case: 'pauseBench', value: { paused: !info.paused } },
      room.benchId,
    );
  };
  // The readings of a clock that stands still are checked against formulas, which need its time.
  const clock = new TrueTime(info).reading(time.value, info.paused ? 3 : 2);

  const charts = [...bench.nodes.values()].filter((n) => n.kind === NodeKind.CHART && !n.hidden);
  // The keys are all as tall as the longest, so that the charts are too.
  const mostLines = Math.max(1, ...charts.map(({ plot }) => plot?.lines.length ?? 0));
  return (
    <>
      <header>
        <h2 style={{ '--color': cssColor(info.color) }}>
          {text.bench(room.benchId)} <small>{text.run(info.run)}</small>
        </h2>
        <div class="time-knob">
          <IconButton icon="back" label={text.stepBack} onClick={() => step(-stepS)} />
          <IconButton
            icon={held || info.paused ? 'play' : 'pause'}
            label={held ? text.startRun : info.paused ? text.resume : text.pause}
            onClick={togglePause}
          />
          <IconButton icon="on" label={text.stepOn} onClick={() => step(stepS)} />
          <input
            type="range"
            aria-label={text.time}
            aria-valuetext={clock}
            min={latestMotion?.earliestTimeS ?? 0}
            max={latestMotion?.latestTimeS ?? 0}
            step="any"
            value={time.value}
            onInput={(event) => moveTo(event.currentTarget.valueAsNumber)}
          />
          <span class="clock">{clock}</span>
        </div>
        <button aria-label={text.downloadCsv} onClick={() => setShowsRuns(true)}>
          <Icon name="download" />
          CSV
        </button>
      </header>
      <div class="chart-row" style={{ '--legend-rows': Math.min(mostLines, mostLegendRows) }}>
        {charts.map((node) => (
          <NodeChart key={node.id} bench={bench} node={node} onPickTime={moveTo} />
        ))}
      </div>
      {showsRuns && <RunsDialog room={room} onClose={() => setShowsRuns(false)} />}
    </>
  );
}

function NodeChart(props: {
  bench: BenchMirror;
  node: Node;
  onPickTime: (timeS: number) => void;
}): JSX.Element | null {
  const { samples, latestMotion } = props.bench;
  const { plot } = props.node;
  if (!plot) return null;
  const times = samples.column(0);
  const runTimeS = latestMotion?.runTimeS ?? 0;
  const readings = chartReadings(props.bench, plot);
  const lines = plot.lines.map(({ column, title, color, style }, index) => ({
    title: sceneText(title),
    color: cssColor(color),
    style,
    values: samples.column(column),
    reading: significant(readings[index]),
  }));
  return (
    <LineChart
      title={sceneText(props.node.text)}
      unit={plot.unit}
      times={times}
      trueTime={new TrueTime(props.bench.info)}
      lines={lines}
      noiseFloor={noiseFloor(props.bench)}
      version={samples.version}
      window={chartWindow(plot.spanS, times.at(-1) ?? 0, runTimeS)}
      cursorS={runTimeS}
      onPickTime={props.onPickTime}
    />
  );
}
