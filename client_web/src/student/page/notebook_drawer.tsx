import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

import type { Action } from '../../notebook/bench_desk';
import { Notebook } from '../../notebook/notebook';
import { type BenchMirror, isDisplay } from '../../room/bench_mirror';
import type { Student } from '../student';

/** A narrower window has no room for the notebook beside the bench, so it starts closed there. */
const roomyWindowPx = 900;

/** Whether the notebook is open. A study's station has none, and is never narrowed by it. */
export function useNotebookDrawer(bench: BenchMirror | undefined): {
  offered: boolean;
  open: boolean;
  toggle: () => void;
} {
  const [wanted, setWanted] = useState(innerWidth >= roomyWindowPx);
  const offered = bench !== undefined && !isDisplay(bench.id);
  const open = offered && wanted;
  return { offered, open, toggle: () => setWanted(!wanted) };
}

/** The notebook of the student's bench, beside the 3D view. */
export function NotebookDrawer(props: { student: Student; bench: BenchMirror }): JSX.Element {
  const { student, bench } = props;
  const act = (action: Action) => Promise.resolve(student.workBench(bench.id, action));
  // The 3D view is not one of this page's components, and makes room by this class.
  useLayoutEffect(() => {
    document.body.classList.add('with-notebook');
    return () => document.body.classList.remove('with-notebook');
  }, []);
  const measurements = student.room.notebooks.get(bench.id);
  return (
    <aside class="drawer">
      <Notebook key={bench.id} desk={{ bench, measurements, act }} />
    </aside>
  );
}
