import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { type Person, type PersonStatus, Role, SizeSource } from '../../generated/person_pb';
import { groupColor } from '../../room/groups';
import { language } from '../../text/language';
import { Icon } from '../../widgets/icon';
import { cssColor, milliseconds } from '../format';
import { isSevere, slowRoundTripS, troubleOf } from '../model/trouble';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';

const collators = {
  en: new Intl.Collator('en', { numeric: true }),
  zh: new Intl.Collator('zh', { numeric: true }),
};

/** Rows keep their places when trouble comes and goes, so that none moves under a finger. */
export function Roster({ room }: { room: WatchedRoom }): JSX.Element {
  const [onlyTrouble, setOnlyTrouble] = useState(false);
  const people = [...room.mirror.people.values()].sort(
    (a, b) => a.group - b.group || collators[language()].compare(a.name, b.name) || a.id - b.id,
  );
  const troubled = people.filter((person) => troubleOf(person, room.statusOf(person.id)));
  return (
    <>
      <header>
        <h2>
          {text.students} <span class="muted">{people.length}</span>
        </h2>
        {people.length > 0 && (
          <button
            class={troubled.length > 0 ? 'pill warning' : 'pill'}
            title={text.onlyTrouble}
            aria-pressed={onlyTrouble}
            onClick={() => setOnlyTrouble(!onlyTrouble)}
          >
            {troubled.length > 0 ? text.needHelp(troubled.length) : text.allWell}
          </button>
        )}
      </header>
      <ul class="roster">
        {(onlyTrouble ? troubled : people).map((person) => (
          <RosterRow key={person.id} room={room} person={person} />
        ))}
        {people.length === 0 && <li class="empty">{text.noStudents}</li>}
      </ul>
    </>
  );
}

function describeBody(person: Person): string {
  if (person.role === Role.DESKTOP) return text.onLaptop;
  const sources: Partial<Record<SizeSource, string>> = {
    [SizeSource.ESTIMATED]: text.sizeEstimated,
    [SizeSource.T_POSE]: text.sizeMeasured,
    [SizeSource.GIVEN]: text.sizeGiven,
  };
  const source = sources[person.sizeSource] ?? text.uncalibrated;
  return person.seated ? `${source} · ${text.seated}` : source;
}

function RosterRow({ room, person }: { room: WatchedRoom; person: Person }): JSX.Element {
  const status = room.statusOf(person.id);
  const trouble = troubleOf(person, status);
  const live = person.connected && !person.away ? status : undefined;
  const picked = room.picked.has(person.id);
  const others = [...room.picked].filter((id) => id !== person.id);
  const note = live?.tPoseProgress
    ? text.calibrating(Math.round(100 * live.tPoseProgress))
    : trouble
      ? text[trouble]
      : describeBody(person);
  return (
    <li
      data-student={person.id}
      data-trouble={trouble}
      class={trouble && (isSevere(trouble) ? 'severe' : 'warning')}
      style={{ '--color': cssColor(groupColor(person.group)) }}
    >
      <input
        type="checkbox"
        aria-label={text.select(person.name)}
        checked={picked}
        onChange={() => room.pick(picked ? others : [...others, person.id])}
      />
      <button onClick={() => room.pick(picked && others.length === 0 ? [] : [person.id])}>
        <span class="badge" title={person.group ? text.group(person.group) : text.noGroup}>
          {person.group || '–'}
        </span>
        <span class="who">
          <bdi title={person.name}>{person.name}</bdi>
          <small>
            {trouble && <Icon name="warning" />}
            {note}
          </small>
        </span>
        <span class="health">
          {person.role === Role.DESKTOP ? <Icon name="laptop" /> : <Tracking status={live} />}
          <small
            title={text.roundTrip}
            class={live && live.roundTripS > slowRoundTripS ? 'caution' : ''}
          >
            {live?.roundTripS ? `${milliseconds(live.roundTripS)} ms` : '–'}
          </small>
        </span>
      </button>
    </li>
  );
}

function Tracking({ status }: { status: PersonStatus | undefined }): JSX.Element {
  const parts = [
    { icon: 'hand', name: text.leftHand, tracked: status?.leftHandTracked },
    { icon: 'head', name: text.head, tracked: status?.headTracked },
    { icon: 'hand', name: text.rightHand, tracked: status?.rightHandTracked },
  ] as const;
  return (
    <span class="tracking">
      {parts.map(({ icon, name, tracked }) => {
        const label = tracked ? text.tracked(name) : text.untracked(name);
        return (
          <span role="img" title={label} aria-label={label} class={tracked ? '' : 'lost'}>
            <Icon name={icon} />
          </span>
        );
      })}
    </span>
  );
}
