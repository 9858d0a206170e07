import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { Icon } from '../../widgets/icon';
import type { WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { Select } from '../widgets/choices';
import { Dialog } from '../widgets/dialog';
import { QrCode } from '../widgets/qr_code';

const loopback = /^https:\/\/(127\.|localhost\b|\[::1\])/;

/** The way into the room: at the side, and across the whole screen when pressed. */
export function JoinCard({ room }: { room: WatchedRoom }): JSX.Element {
  const [large, setLarge] = useState(false);
  const [chosenUrl, setChosenUrl] = useState('');
  const { urls = [], selfSigned = false } = room.session.addresses ?? {};
  const url = urls.includes(chosenUrl) ? chosenUrl : (urls.at(0) ?? location.origin);
  const code = room.info?.code ?? '';
  // The styles size the type by its length, so that it fills the line.
  const details = (
    <>
      <QrCode url={`${url}/#${new URLSearchParams({ code, room: room.name }).toString()}`} />
      <span class="join-text">
        <small>{text.joinAt}</small>
        <span class="address" style={{ '--letters': url.length }}>
          {url}
        </span>
        <small>{text.roomCode}</small>
        <span class="code" style={{ '--letters': code.length || 1 }}>
          {code}
        </span>
      </span>
    </>
  );
  return (
    <>
      <button class="card join" title={text.showLarge} onClick={() => setLarge(true)}>
        {details}
        <Icon name="expand" />
      </button>
      {large && (
        <Dialog class="poster" title={text.joinTitle} onClose={() => setLarge(false)}>
          <div class="join">{details}</div>
          {selfSigned && <p class="muted">{text.certificateHint}</p>}
          {loopback.test(url) && <p class="caution">{text.loopbackHint}</p>}
          {urls.length > 1 && (
            <Select
              label={text.otherAddresses}
              choices={urls.map((value) => ({ value, label: value }))}
              value={url}
              onChoose={setChosenUrl}
            />
          )}
        </Dialog>
      )}
    </>
  );
}
