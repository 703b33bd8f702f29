import type { ComponentChildren, RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon } from "../panels/icon";
import { Graph } from "./graph";
import type { Pointed } from "./pointing";
import type { Scene, Target } from "./scene";
import { Tooltip } from "./tooltip";

export const ZOOM_STEP = 1.5;

interface Props {
  scene: Scene;
  /** Is set to the graph, for as long as that is shown. */
  graph: RefObject<Graph>;
  onPick: (target: Target | undefined) => void;
  onChooseAxis: (name: string) => void;
  onToggleSafetyTimes: () => void;
  /** Stands in the middle of the toolbar. */
  children: ComponentChildren;
}

function AxisChoice({ scene, onChooseAxis }: Pick<Props, "scene" | "onChooseAxis">) {
  const { railway } = scene.day;
  const { axes } = railway;
  if (axes.length === 1) return <h2 class="route">{railway.shorten(scene.axis.name)}</h2>;
  return (
    <label class="route">
      <span class="muted">Route</span>
      <select value={scene.axis.name} onChange={(event) => onChooseAxis(event.currentTarget.value)}>
        {axes.map(({ name }) => (
          <option key={name} value={name}>
            {railway.shorten(name)}
          </option>
        ))}
      </select>
    </label>
  );
}

/** The graph with its toolbar. */
export function GraphView(props: Props) {
  const { scene, graph } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const upper = useRef<HTMLCanvasElement>(null);
  const [pointed, setPointed] = useState<Pointed>();
  const [keepsUp, setKeepsUp] = useState(true);
  const onPick = useRef(props.onPick);
  onPick.current = props.onPick;

  useLayoutEffect(() => {
    if (!canvas.current || !upper.current) return undefined;
    const made = new Graph(canvas.current, upper.current, {
      onPoint: setPointed,
      onPick: (target) => onPick.current(target),
      onKeepUp: setKeepsUp,
    });
    graph.current = made;
    return () => made.close();
  }, [graph]);
  useLayoutEffect(() => graph.current?.show(scene), [graph, scene]);

  return (
    <section class={scene.preview ? "graph previewing" : "graph"} aria-label="Train graph">
      <div class="toolbar">
        <AxisChoice scene={scene} onChooseAxis={props.onChooseAxis} />
        <div class="toolbar-middle">{props.children}</div>
        <button aria-pressed={scene.showsSafetyTimes} title="S" onClick={props.onToggleSafetyTimes}>
          Safety times
        </button>
        <div class="joined">
          <button
            aria-label="Zoom out"
            title="Zoom out (−)"
            onClick={() => graph.current?.camera.zoom(1 / ZOOM_STEP)}
          >
            <Icon name="minus" />
          </button>
          <button
            aria-label="Zoom in"
            title="Zoom in (+)"
            onClick={() => graph.current?.camera.zoom(ZOOM_STEP)}
          >
            <Icon name="plus" />
          </button>
          <button title="W" onClick={() => graph.current?.camera.showWholeDay()}>
            Whole day
          </button>
          <button
            aria-pressed={keepsUp}
            title="Keep up with now (N)"
            onClick={() => graph.current?.camera.reset()}
          >
            Now
          </button>
        </div>
      </div>
      <div class="plot">
        <canvas ref={canvas} aria-hidden="true" />
        <canvas
          ref={upper}
          tabIndex={0}
          role="application"
          aria-label="Time across, stations down. Press the question mark for the keys."
        />
        <div aria-live="polite">{pointed && <Tooltip scene={scene} pointed={pointed} />}</div>
      </div>
    </section>
  );
}
