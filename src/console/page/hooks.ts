import { useEffect, useLayoutEffect, useReducer, useRef } from "preact/hooks";

/** Draws a component again every so many ms, for as long as it is active. */
export function useTicks(interval: number, active = true): void {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useEffect(() => {
    const timer = active ? setInterval(redraw, interval) : undefined;
    return () => clearInterval(timer);
  }, [interval, active]);
}

/** Keeps the element matching `selector` in sight within a scrolling box, without scrolling the page. */
export function useKeptInSight<Box extends HTMLElement>(selector: string, change: unknown) {
  const box = useRef<Box>(null);
  useLayoutEffect(() => {
    const outer = box.current?.getBoundingClientRect();
    const inner = box.current?.querySelector(selector)?.getBoundingClientRect();
    if (!outer || !inner) return;
    box.current?.scrollBy(
      0,
      Math.max(0, inner.bottom + 8 - outer.bottom) + Math.min(0, inner.top - 8 - outer.top),
    );
  }, [selector, change]);
  return box;
}

const FIT = { step: 0.05, least: 0.4 };

/** Lowers a box's `--fit` from 1 until its content needs no scrolling, since a subject may have no mouse. */
export function useFitted(content: string) {
  const box = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const fit = () => {
      for (let scale = 1; scale >= FIT.least; scale -= FIT.step) {
        element.style.setProperty("--fit", String(scale));
        if (element.scrollHeight <= element.clientHeight) return;
      }
    };
    fit();
    addEventListener("resize", fit);
    return () => removeEventListener("resize", fit);
  }, [content]);
  return box;
}
