import { pointer, select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";

/** Positions are in pixels of the element. */
export interface Gestures {
  /** `alongLine` asks for the distance axis in place of time. */
  zoom(factor: number, x: number, y: number, alongLine: boolean): void;
  /** `pressY` is where the drag began. */
  pan(dx: number, dy: number, pressY: number): void;
  hover(at: [number, number] | undefined): void;
  click(x: number, y: number): void;
}

/** Turns the mouse, a trackpad and touch into steps, which d3-zoom by itself would add up. */
export function listen(element: HTMLElement, gestures: Gestures) {
  let last = zoomIdentity;
  let pressY = 0;
  const isSideways = (event: WheelEvent) =>
    !event.shiftKey && Math.abs(event.deltaX) > Math.abs(event.deltaY);
  const behaviour = zoom<HTMLElement, unknown>()
    .clickDistance(4)
    .filter(
      (event: MouseEvent) => !event.button && !(event instanceof WheelEvent && isSideways(event)),
    )
    // With Shift, some systems turn the wheel sideways.
    .wheelDelta(({ deltaX, deltaY, deltaMode, ctrlKey }: WheelEvent) => {
      return -(deltaY || deltaX) * (deltaMode === 0 ? 0.002 : 0.05) * (ctrlKey ? 5 : 1);
    })
    .on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
      const factor = transform.k / last.k;
      const [dx, dy] = [transform.x - factor * last.x, transform.y - factor * last.y];
      last = transform;
      const { shiftKey } = sourceEvent as MouseEvent;
      if (factor === 1) gestures.pan(dx, dy, pressY);
      else gestures.zoom(factor, dx / (1 - factor), dy / (1 - factor), shiftKey);
    });
  select(element)
    .call(behaviour)
    .on("dblclick.zoom", null)
    .on(
      "wheel.sideways",
      (event: WheelEvent) => {
        event.preventDefault();
        if (isSideways(event)) gestures.pan(-event.deltaX, 0, 0);
      },
      { passive: false },
    )
    .on("pointerdown", (event: PointerEvent) => {
      pressY = pointer(event)[1];
    })
    .on("pointermove pointerleave", (event: PointerEvent) => {
      gestures.hover(event.type === "pointermove" && !event.buttons ? pointer(event) : undefined);
    })
    .on("click", (event: MouseEvent) => {
      gestures.click(...pointer(event));
    });
}
