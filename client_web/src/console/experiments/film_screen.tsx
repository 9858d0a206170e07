import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import { IconButton } from '../../widgets/icon';
import { text as common } from '../text';
import { FilmLoop } from './film_loop';
import type { Film } from './film_view';
import { text } from './text';

/** Plays a preview again and again, in a view that can be turned. */
export function FilmScreen(props: { film: Film | undefined; outdated: boolean }): JSX.Element {
  const { film } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const loop = useRef<FilmLoop>();
  const [lacksWebGl, setLacksWebGl] = useState(false);
  const [playing, setPlaying] = useState(true);

  useEffect(() => {
    try {
      loop.current = new FilmLoop(canvas.current!);
    } catch {
      setLacksWebGl(true);
    }
    return () => loop.current?.dispose();
  }, []);
  useEffect(() => film && loop.current?.show(film), [film]);
  useEffect(() => loop.current?.setPlaying(playing), [playing]);

  const pressKey = (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (loop.current?.view.rig.pressKey(event.key)) event.preventDefault();
  };
  return (
    <div class="card stage film">
      <canvas
        ref={canvas}
        tabIndex={0}
        aria-label={`${text.preview}. ${common.cameraHint}`}
        onKeyDown={pressKey}
      />
      {lacksWebGl || !film ? (
        <p class="empty">{lacksWebGl ? common.noWebGl : text.awaitsGoodText}</p>
      ) : (
        <>
          <div class="stage-tools">
            <IconButton
              icon={playing ? 'pause' : 'play'}
              label={playing ? common.pause : common.resume}
              onClick={() => setPlaying(!playing)}
            />
          </div>
          <p class={props.outdated ? 'caption caution' : 'caption'}>
            {props.outdated ? text.earlierPreview : common.cameraHint}
          </p>
        </>
      )}
    </div>
  );
}
