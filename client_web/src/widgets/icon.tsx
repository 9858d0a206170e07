import './icon.css';

import type { JSX } from 'preact';

/** Strokes on a grid of 24. */
const paths = {
  back: 'M6 5v14M18 6l-8 6 8 6z',
  close: 'M6 6l12 12M18 6 6 18',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  download: 'M12 4v11m-5-4 5 5 5-5M5 20h14',
  edit: 'M4 20l1-5L16 4l4 4L9 19zM13 7l4 4',
  expand: 'M4 9V4h5m6 0h5v5m0 6v5h-5m-6 0H4v-5',
  eyes: 'M2 12q10-14 20 0Q12 26 2 12zm7 0a3 3 0 1 0 6 0 3 3 0 1 0-6 0',
  follow: 'M8 8a4 4 0 1 0 8 0 4 4 0 1 0-8 0M4 21q1-6 8-6t8 6',
  hand: 'M7 14V6m4 6V3m4 9V4m4 10V7m0 7q0 7-6 7-4 0-6-3l-4-5',
  head: 'M5 7h14q3 0 3 3v5q0 3-3 3h-3l-4-4-4 4H5q-3 0-3-3v-5q0-3 3-3z',
  hidden: 'M2 12q10-14 20 0Q12 26 2 12zM4 21 20 3',
  laptop: 'M5 6h14v10H5zM2 19h20',
  latch: 'M7 3h10M7 21h10M8 3q0 6 4 9 4-3 4-9M8 21q0-6 4-9 4 3 4 9',
  lock: 'M5 11h14v9H5zm3 0V8a4 4 0 0 1 8 0v3',
  muted: 'M4 9h4l5-4v14l-5-4H4zm13 1 4 4m0-4-4 4',
  notebook: 'M6 3h13v18H6zM3 8h4m-4 4h4m-4 4h4m4-8h4',
  on: 'M18 5v14M6 6l8 6-8 6z',
  orbit: 'M9 12a3 3 0 1 0 6 0 3 3 0 1 0-6 0m12 0a9 9 0 1 1-3-6.7M19 2v4h-4',
  pause: 'M8 5v14m8-14v14',
  play: 'M7 5l12 7-12 7z',
  plus: 'M12 5v14M5 12h14',
  record: 'M4 5h16v14H4zm0 5h16m-8 2.5v4m-2-2h4',
  reset: 'M4 12a8 8 0 1 0 3-6.2M6 2v5h5',
  room: 'M4 4h6v6H4zm10 0h6v6h-6zM4 14h6v6H4zm10 0h6v6h-6z',
  send: 'M4 12h15m-6-6 6 6-6 6',
  signOut: 'M10 4H5v16h5m0-8h10m-4-4 4 4-4 4',
  sound: 'M4 9h4l5-4v14l-5-4H4zm12.5 0q2.5 3 0 6m3-9q4.5 6 0 12',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13',
  upload: 'M12 16V5M7 9l5-5 5 5M5 20h14',
  warning: 'M12 3 2 20h20zm0 7v4m0 3v.1',
};

export type IconName = keyof typeof paths;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  );
}

/** A button that shows only its icon. */
export function IconButton(props: {
  icon: IconName;
  label: string;
  onClick: () => void;
}): JSX.Element {
  const { icon, label, onClick } = props;
  return (
    <button type="button" class="square" title={label} aria-label={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}
