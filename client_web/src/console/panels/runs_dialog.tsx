import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import type { RunInfo } from '../../generated/lab_pb';
import type { Quantity } from '../../generated/notebook_pb';
import { sceneText } from '../../text/scene_words';
import { Icon } from '../../widgets/icon';
import { QuantityChoice } from '../../widgets/quantity_choice';
import { downloadRun, quantitiesOf } from '../model/run_download';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { Dialog } from '../widgets/dialog';

/** The runs that the server has kept of the chosen bench, newest first. */
export function RunsDialog(props: { room: WatchedRoom; onClose: () => void }): JSX.Element {
  const { room, onClose } = props;
  const [runs, setRuns] = useState<RunInfo[]>();
  useEffect(() => {
    void room
      .instruct({ case: 'listRuns', value: {} }, room.benchId)
      .then((answer) => (answer ? setRuns(answer.runs.reverse()) : onClose()));
  }, [room, room.bench?.info.run]);

  return (
    <Dialog title={text.runsOf(room.benchId)} onClose={onClose}>
      {runs?.length === 0 && <p class="empty">{text.noRuns}</p>}
      <ul class="rows runs">
        {runs?.map((info) => (
          <RunRow key={info.run} room={room} info={info} onDownload={onClose} />
        ))}
      </ul>
    </Dialog>
  );
}

function RunRow(props: { room: WatchedRoom; info: RunInfo; onDownload: () => void }): JSX.Element {
  const { room, info } = props;
  const [quantities, setQuantities] = useState<Quantity[]>();
  const [chosenIds, setChosenIds] = useState<string[]>([]);
  const listQuantities = () => {
    if (!quantities) void quantitiesOf(room, info).then(setQuantities);
  };
  const download = () => {
    props.onDownload();
    void downloadRun(room, info, chosenIds);
  };
  return (
    <li data-run={info.run}>
      <span>
        {text.run(info.run)}
        <small>
          {sceneText(info.title) || info.experiment} ·{' '}
          {text.lasted((info.latestTimeS - info.earliestTimeS).toFixed(1))}
        </small>
      </span>
      <button onClick={download}>
        <Icon name="download" />
        {text.download}
      </button>
      <details onToggle={listQuantities}>
        <summary>
          {chosenIds.length > 0 ? text.columnsChosen(chosenIds.length) : text.chooseColumns}
        </summary>
        <QuantityChoice
          quantities={quantities ?? []}
          chosenIds={chosenIds}
          onChoose={setChosenIds}
        />
        <small>{text.columnsHint}</small>
      </details>
    </li>
  );
}
