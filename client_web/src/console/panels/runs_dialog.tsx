import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import type { RunInfo } from '../../generated/lab_pb';
import { sceneText } from '../format';
import { downloadRun } from '../model/run_download';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { Dialog } from '../widgets/dialog';
import { Icon } from '../widgets/icon';

/** The runs that the server has kept of the chosen bench, newest first. */
export function RunsDialog(props: { room: WatchedRoom; onClose: () => void }): JSX.Element {
  const { room, onClose } = props;
  const [runs, setRuns] = useState<RunInfo[]>([]);
  useEffect(() => {
    void room
      .instruct({ case: 'listRuns', value: {} }, room.benchId)
      .then((answer) => (answer ? setRuns(answer.runs.reverse()) : onClose()));
  }, [room, room.bench?.info.run]);

  const titleOf = (experiment: string) =>
    sceneText(room.session.experiments.find(({ id }) => id === experiment)?.title);
  const download = ({ benchId, run }: RunInfo) => {
    onClose();
    void downloadRun(room, benchId, run);
  };
  return (
    <Dialog title={text.runsOf(room.benchId)} onClose={onClose}>
      <ul class="rows">
        {runs.map((info) => (
          <li key={info.run} data-run={info.run}>
            <span>
              {text.run(info.run)}
              <small>
                {titleOf(info.experiment)} · {(info.latestTimeS - info.earliestTimeS).toFixed(1)} s
              </small>
            </span>
            <button onClick={() => download(info)}>
              <Icon name="download" />
              {text.download}
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
