import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import type { Speaker } from '../../sound/speaker';
import { phrases } from '../../text/language';
import { IconButton } from '../../widgets/icon';

const text = phrases({
  unmute: ['Turn the sound on', '打开声音'],
  mute: ['Mute', '静音'],
});

/** The console starts muted, since it is often on the classroom's loudspeakers. */
export function SoundSwitch(props: { speaker: () => Speaker | undefined }): JSX.Element {
  const [on, setOn] = useState(false);
  useEffect(() => {
    const speaker = props.speaker();
    if (speaker) speaker.on = on;
  });
  return (
    <IconButton
      icon={on ? 'sound' : 'muted'}
      label={on ? text.mute : text.unmute}
      onClick={() => setOn(!on)}
    />
  );
}
