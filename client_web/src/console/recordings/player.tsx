import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';

import { MotionFormat, type RecordingInfo } from '../../generated/store_pb';
import { Icon, IconButton } from '../../widgets/icon';
import type { InstructorSession } from '../model/instructor_session';
import { Stage } from '../stage/stage';
import { text as common } from '../text';
import { Dialog } from '../widgets/dialog';
import { Playback } from './playback';
import { clockTime, dateInWords, text } from './text';

function RecordedStudents({ playback }: { playback: Playback }): JSX.Element {
  return (
    <ul class="recorded" aria-label={common.students}>
      {playback.info.students.map(({ personId, names }) => (
        <li key={personId} data-recorded={personId}>
          <button
            class="name"
            title={names.join(' → ')}
            aria-pressed={playback.picked.has(personId)}
            disabled={!playback.mirror.people.has(personId)}
            onClick={() => playback.pick([personId])}
          >
            <bdi>{names.at(-1)}</bdi>
          </button>
          {(['BVH', 'CSV'] as const).map((format) => (
            <button
              disabled={playback.exporting}
              onClick={() => void playback.export(personId, MotionFormat[format])}
            >
              <Icon name="download" />
              {format}
            </button>
          ))}
        </li>
      ))}
    </ul>
  );
}

/** Plays a recording, and exports its students' motion. */
export function Player(props: {
  session: InstructorSession;
  info: RecordingInfo;
  onClose: () => void;
}): JSX.Element {
  const { session, info } = props;
  const playback = useMemo(() => new Playback(session, info), [session, info]);
  useEffect(() => {
    playback.seek(0);
    playback.setPlaying(true);
    return () => playback.setPlaying(false);
  }, [playback]);

  const { positionS } = playback.mirror;
  const title = `${info.room} · ${dateInWords(info.startedUnixS, 'short')}`;
  return (
    <Dialog title={title} class="player" onClose={props.onClose}>
      <div class="screen">
        <Stage room={playback} />
        <RecordedStudents playback={playback} />
      </div>
      <div class="transport">
        <IconButton
          icon={playback.playing ? 'pause' : 'play'}
          label={playback.playing ? text.pause : text.play}
          onClick={() => playback.setPlaying(!playback.playing)}
        />
        <input
          type="range"
          aria-label={text.position}
          aria-valuetext={clockTime(positionS)}
          max={info.durationS}
          step="any"
          value={positionS}
          onInput={(event) => playback.seek(event.currentTarget.valueAsNumber)}
        />
        <time>
          {clockTime(positionS)} / {clockTime(info.durationS)}
        </time>
      </div>
      {playback.fault && <p role="alert">{common.notDone(playback.fault)}</p>}
    </Dialog>
  );
}
