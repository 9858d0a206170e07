import './gallery.css';
import './editor.css';

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { recall, remember } from '../model/tab_memory';
import type { WatchedRoom } from '../model/watched_room';
import { type FileDraft, keptDrafts } from './drafts';
import { Editor } from './editor';
import { Gallery } from './gallery';

/** The editor or the gallery, if one is open. After a reload, unsaved text is open again. */
export function ExperimentDialogs({ room }: { room: WatchedRoom }): JSX.Element | null {
  const [draft, setDraft] = useState(() => keptDrafts().find(({ key }) => key === recall('draft')));
  const show = (edited: FileDraft | undefined, gallery: boolean) => {
    remember('draft', edited?.key ?? '');
    setDraft(edited);
    room.session.change(() => (room.showsGallery = gallery));
  };
  if (draft) {
    return (
      <Editor
        room={room}
        opened={draft}
        onClose={() => show(undefined, true)}
        onPut={() => show(undefined, false)}
      />
    );
  }
  if (!room.showsGallery) return null;
  return (
    <Gallery
      room={room}
      onEdit={(edited) => show(edited, true)}
      onClose={() => show(undefined, false)}
    />
  );
}
