import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

import { IconButton } from '../../widgets/icon';
import { text } from '../text';

/** Modal for as long as it is rendered. Escape closes it, and the focus goes back. */
export function Dialog(props: {
  title: string;
  class?: string;
  onClose: () => void;
  children: ComponentChildren;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const onClose = useRef(props.onClose);
  onClose.current = props.onClose;
  useLayoutEffect(() => {
    const element = dialog.current!;
    const closed = () => onClose.current();
    element.addEventListener('close', closed);
    element.showModal();
    return () => {
      // A dialog that gives way to another one was not closed by the user.
      element.removeEventListener('close', closed);
      element.close();
    };
  }, []);
  return (
    <dialog ref={dialog} class={props.class} aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        <IconButton icon="close" label={text.close} onClick={props.onClose} />
      </header>
      {props.children}
    </dialog>
  );
}

/** Asks before something that cannot be undone. */
export function Confirmation(props: {
  action: string;
  question: string;
  onConfirm: () => void;
  onClose: () => void;
}): JSX.Element {
  const confirm = () => {
    props.onClose();
    props.onConfirm();
  };
  return (
    <Dialog title={props.action} onClose={props.onClose}>
      <p>{props.question}</p>
      <footer>
        <button onClick={props.onClose}>{text.cancel}</button>
        <button class="danger" onClick={confirm}>
          {props.action}
        </button>
      </footer>
    </Dialog>
  );
}
