import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import type { ExperimentInfo } from '../../generated/lab_pb';
import { sceneText } from '../../text/scene_words';
import type { PictureStudio } from './picture_studio';
import { text } from './text';

/** It is drawn when it first comes into view. */
function Picture(props: { experiment: ExperimentInfo; studio: PictureStudio }): JSX.Element {
  const { experiment, studio } = props;
  const frame = useRef<HTMLSpanElement>(null);
  const [tried, setTried] = useState(false);
  useEffect(() => {
    const sight = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      sight.disconnect();
      void studio.picture(experiment).then(() => setTried(true));
    });
    sight.observe(frame.current!);
    return () => sight.disconnect();
  }, [studio, experiment.id]);
  const url = studio.cached(experiment);
  return (
    <span ref={frame} class="picture">
      {url ? <img src={url} alt="" /> : tried && <small>{text.noPicture}</small>}
    </span>
  );
}

/** One experiment in the gallery. `children` are the buttons for its file. */
export function ExperimentCard(props: {
  experiment: ExperimentInfo;
  studio: PictureStudio;
  current: boolean;
  onChoose: () => void;
  children: ComponentChildren;
}): JSX.Element {
  const { experiment, current } = props;
  return (
    <li class="experiment-card" data-experiment={experiment.id}>
      <button class="choose" aria-current={current} onClick={props.onChoose}>
        <Picture experiment={experiment} studio={props.studio} />
        <b>{sceneText(experiment.title)}</b>
        <small>{sceneText(experiment.summary)}</small>
        {current && <span class="on-bench">{text.onBench}</span>}
      </button>
      <div class="file-actions">
        {!experiment.builtIn && <small>{experiment.id}.toml</small>}
        {props.children}
      </div>
    </li>
  );
}
