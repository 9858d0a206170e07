import type { RefObject } from 'preact';
import { type Inputs, useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';

export type PlotOptions = Omit<uPlot.Options, 'width' | 'height'>;

/**
 * Keeps a uPlot in `frame` and as large as it, without uPlot's own key and cursor. It is made anew
 * when any of `inputs` changes.
 */
export function usePlot(
  frame: RefObject<HTMLElement>,
  options: () => PlotOptions,
  inputs: Inputs,
): { readonly current: uPlot | undefined } {
  const plot = useRef<uPlot>();
  useEffect(() => {
    const { clientWidth: width, clientHeight: height } = frame.current!;
    const bare = { width, height, legend: { show: false }, cursor: { show: false } };
    const made = new uPlot({ ...bare, ...options() }, undefined, frame.current!);
    const sizes = new ResizeObserver(([{ contentRect }]) => made.setSize(contentRect));
    sizes.observe(frame.current!);
    plot.current = made;
    return () => {
      sizes.disconnect();
      made.destroy();
    };
  }, inputs);
  return plot;
}
