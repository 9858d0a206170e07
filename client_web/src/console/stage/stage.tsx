import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import { Icon, IconButton } from '../../widgets/icon';
import type { CameraMode, ViewedRoom } from '../model/viewed_room';
import { text } from '../text';
import { Segments } from '../widgets/choices';
import { SoundSwitch } from './sound_switch';
import { StageView } from './stage_view';

/** A pointer that moves further than this between down and up was turning the camera. */
const clickSlopPx = 5;

/** The room in 3D, with the camera's controls. */
export function Stage({ room }: { room: ViewedRoom }): JSX.Element {
  const section = useRef<HTMLElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const stage = useRef<StageView>();
  const pressedAt = useRef({ x: 0, y: 0 });
  const [lacksWebGl, setLacksWebGl] = useState(false);
  const [avatarFault, setAvatarFault] = useState('');

  useEffect(() => {
    try {
      stage.current = new StageView(canvas.current!, room);
    } catch {
      setLacksWebGl(true);
      return undefined;
    }
    const made = stage.current;
    made.view.loadSchoolModel().then(
      () => made.invalidate(),
      (error: Error) => setAvatarFault(error.message),
    );
    return () => made.dispose();
  }, [room]);

  const pickPerson = ({ offsetX: x, offsetY: y }: MouseEvent) => {
    if (Math.hypot(x - pressedAt.current.x, y - pressedAt.current.y) > clickSlopPx) return;
    const id = stage.current?.personAt(x, y);
    if (id) room.pick([id]);
  };
  const pressKey = (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Escape') room.showBench(0);
    else if (stage.current?.rig.pressKey(event.key)) event.preventDefault();
  };
  const toggleFullScreen = () => {
    if (document.fullscreenElement) void document.exitFullscreen();
    else void section.current?.requestFullscreen();
  };

  const subject = room.mirror.people.get(room.subjectId)?.name ?? '';
  const captions = {
    orbit: text.cameraHint,
    follow: text.following(subject),
    eyes: text.seeingAs(subject),
  };
  return (
    <section ref={section} class="card stage" aria-label={text.view}>
      <canvas
        ref={canvas}
        tabIndex={0}
        aria-label={`${text.view}. ${text.cameraHint}`}
        onPointerDown={(event) => (pressedAt.current = { x: event.offsetX, y: event.offsetY })}
        onClick={pickPerson}
        onKeyDown={pressKey}
      />
      {lacksWebGl ? (
        <p class="empty">{text.noWebGl}</p>
      ) : (
        <>
          <div class="stage-tools">
            <button onClick={() => room.showBench(0)}>
              <Icon name="room" />
              {text.wholeRoom}
            </button>
            <Segments<CameraMode>
              label={text.camera}
              choices={(['orbit', 'follow', 'eyes'] as const).map((value) => ({
                value,
                label: text[value],
                icon: value,
              }))}
              value={room.cameraMode}
              onChoose={(mode) => room.setCameraMode(mode)}
            />
            <SoundSwitch speaker={() => stage.current?.view.speaker} />
            {document.fullscreenEnabled && (
              <IconButton icon="expand" label={text.fullScreen} onClick={toggleFullScreen} />
            )}
          </div>
          <p class={avatarFault ? 'caption caution' : 'caption'}>
            {avatarFault ? text.avatarRefused(avatarFault) : captions[room.cameraMode]}
          </p>
        </>
      )}
    </section>
  );
}
