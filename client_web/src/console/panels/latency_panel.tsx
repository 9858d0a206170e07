import type { JSX } from 'preact';

import type { Latency, PersonStatus } from '../../generated/person_pb';
import { LineStyle } from '../../generated/scene_pb';
import { milliseconds } from '../format';
import { statusesKeptS, type WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { LineChart } from '../widgets/line_chart';

type Quantile = 'p50S' | 'p99S';

const slowestShown = 3;

function reading(latency: Latency | undefined, quantile: Quantile): string {
  return latency?.samples ? `${milliseconds(latency[quantile])} ms` : '–';
}

/** The server's own figures for this room, which it sends each second. */
export function LatencyPanel({ room }: { room: WatchedRoom }): JSX.Element {
  const { statuses } = room;
  const { status, atS: newestS = 0 } = statuses.at(-1) ?? {};
  const people = status?.people ?? [];
  const total = (read: (person: PersonStatus) => number) =>
    people.reduce((sum, person) => sum + read(person), 0);
  const stages = [
    [text.roundTrip, status?.roundTrip],
    [text.inServer, status?.inServer],
    [text.solving, status?.solve],
  ] as const;
  const line = (title: string, color: string, quantile: Quantile) => ({
    title,
    color,
    style: quantile === 'p99S' ? LineStyle.DASHED : LineStyle.UNSPECIFIED,
    values: statuses.map(({ status: { roundTrip } }) =>
      roundTrip?.samples ? 1000 * roundTrip[quantile] : null,
    ),
    reading: '',
  });
  const slowest = people
    .filter(
      ({ roundTripS, personId }) => roundTripS > 0 && room.mirror.people.get(personId)?.connected,
    )
    .sort((a, b) => b.roundTripS - a.roundTripS)
    .slice(0, slowestShown);

  return (
    <div class="panel latency">
      <table>
        <tr>
          <td />
          <th scope="col">{text.median}</th>
          <th scope="col">{text.p99}</th>
        </tr>
        {stages.map(([name, latency]) => (
          <tr>
            <th scope="row">{name}</th>
            <td>{reading(latency, 'p50S')}</td>
            <td>{reading(latency, 'p99S')}</td>
          </tr>
        ))}
      </table>
      <LineChart
        title={text.roundTrip}
        unit="ms"
        times={statuses.map(({ atS }) => atS - newestS)}
        lines={[line(text.median, '#5b9bff', 'p50S'), line(text.p99, '#f0b429', 'p99S')]}
        version={status}
        window={[-statusesKeptS, 0]}
      />
      <dl>
        <dt>{text.framesSolved}</dt>
        <dd>{total((person) => person.frameRateHz).toFixed(0)} /s</dd>
        <dt>{text.framesDropped}</dt>
        <dd>{total((person) => person.framesDropped)}</dd>
        <dt>{text.sentToClass}</dt>
        <dd>{(total((person) => person.downKbitS) / 1000).toFixed(1)} Mbit/s</dd>
      </dl>
      {slowest.length > 0 && <h3>{text.slowest}</h3>}
      <dl>
        {slowest.map(({ personId, roundTripS }) => (
          <>
            <dt>{room.mirror.people.get(personId)?.name}</dt>
            <dd>{milliseconds(roundTripS)} ms</dd>
          </>
        ))}
      </dl>
    </div>
  );
}
