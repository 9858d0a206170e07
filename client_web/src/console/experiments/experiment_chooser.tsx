import type { JSX } from 'preact';

import { sceneText } from '../../text/scene_words';
import { Icon } from '../../widgets/icon';
import type { WatchedRoom } from '../model/watched_room';
import { text as common } from '../text';
import { Select } from '../widgets/choices';
import { text } from './text';

/** A list for those who know which experiment they want, and the way to the gallery. */
export function ExperimentChooser(props: {
  room: WatchedRoom;
  /** Its id. Undefined across benches that differ. */
  experiment: string | undefined;
}): JSX.Element {
  const { room } = props;
  return (
    <div class="experiment-row">
      <Select
        label={common.experiment}
        // A teacher's copy may still have the title of the built-in experiment.
        choices={room.session.experiments.map(({ id, title, builtIn }) => ({
          value: id,
          label: builtIn ? sceneText(title) : `${sceneText(title)} (${id}.toml)`,
        }))}
        value={props.experiment}
        onChoose={(experiment) =>
          void room.instructBenches({ case: 'chooseExperiment', value: { experiment } })
        }
      />
      <button class="primary" onClick={() => room.session.change(() => (room.showsGallery = true))}>
        <Icon name="room" />
        {text.gallery}
      </button>
    </div>
  );
}
