import type { Run, Step } from "../model/run";
import { Camera } from "./camera";
import { type Gestures, listen } from "./gestures";
import { gutterWidth } from "./line-axis";
import { Overview } from "./overview";
import { type Palette, readPalette } from "./palette";
import { drawPicture, type Picture } from "./picture";
import { pointAtStep, type Pointed, targetAt } from "./pointing";
import { middleOf, Ruler } from "./ruler";
import type { Scene, Target } from "./scene";
import { type Box, freshPen, within } from "./sheet";
import { partOf, Tracer } from "./trace";
import { drawGlow } from "./train-lines";
import { openingView } from "./viewport";

const TIME_LABELS = 28;
const OVERVIEW = 42;
/** Above the first station and below the last. */
const PADDING = 16;

export interface GraphListener {
  onPoint(pointed: Pointed | undefined): void;
  onPick(target: Target | undefined): void;
  /** Whether the view moves on with now. */
  onKeepUp(keepsUp: boolean): void;
}

/** The train graph on two canvases of one size. The upper has only what is pointed at. */
export class Graph {
  readonly camera = new Camera(() => this.redraw());
  private scene?: Scene;
  private palette?: Palette;
  private tracer?: Tracer;
  private overview?: Overview;
  private picture?: Picture;
  private pointer?: [number, number];
  /** The step that the keyboard is on. */
  private cursor?: { train: string; index: number };
  private isGlowing = false;
  private frame = 0;
  private readonly resizing = new ResizeObserver(() => this.draw());

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly upper: HTMLCanvasElement,
    private readonly listener: GraphListener,
  ) {
    this.resizing.observe(canvas);
    upper.addEventListener("blur", () => this.dropCursor());
    listen(upper, this.gestures());
  }

  close() {
    this.resizing.disconnect();
    cancelAnimationFrame(this.frame);
  }

  show(scene: Scene) {
    if (this.scene?.theme !== scene.theme) this.palette = undefined;
    this.scene = scene;
    this.camera.show(scene.day, this.pointer !== undefined);
    this.redraw();
  }

  /** Takes the keyboard, with nothing pointed at. */
  focus() {
    this.upper.focus();
    this.dropCursor();
  }

  /** Takes the keyboard, and points at a step as the pointer would. */
  pointAt(run: Run, step: Step) {
    this.upper.focus();
    this.camera.reveal((step.start + step.end) / 2);
    const ruler = this.tracer?.ruler;
    const band = ruler?.band(step.place);
    if (ruler && band) this.camera.revealLevel(middleOf(band) / ruler.height);
    [this.pointer, this.cursor] = [undefined, { train: run.id, index: run.steps.indexOf(step) }];
    this.redraw();
  }

  private dropCursor() {
    this.cursor = undefined;
    this.point();
  }

  private get plot(): Box {
    return this.picture?.sheet.plot ?? { left: 0, top: 0, right: 1, bottom: 1 };
  }

  private gestures(): Gestures {
    const { camera } = this;
    return {
      zoom: (factor, x, y, alongLine) => {
        const { left, top, right, bottom } = this.plot;
        if (alongLine || x < left) camera.zoomLine(factor, (y - top) / (bottom - top));
        else camera.zoom(factor, (x - left) / (right - left));
      },
      pan: (dx, dy, pressY) => {
        const { left, top, right, bottom } = this.plot;
        if (pressY > bottom) camera.skip(dx / (right - left));
        else camera.pan(-dx / (right - left), -dy / (bottom - top));
      },
      hover: (at) => {
        this.pointer = at;
        this.dropCursor();
      },
      click: (x, y) => {
        if (y > this.plot.bottom && this.overview) camera.centreOn(this.overview.timeAt(x));
        else this.listener.onPick(this.picture && targetAt(this.picture, x, y));
      },
    };
  }

  private redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  private tracerFor({ day, axis }: Scene, height: number): Tracer {
    if (this.tracer?.ruler.axis !== axis || this.tracer.ruler.height !== height) {
      this.tracer = new Tracer(new Ruler(day.railway, axis, height));
    }
    return this.tracer;
  }

  private draw() {
    const { scene, canvas, camera } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!scene || width < 200 || height < 120) return;
    const { day, axis } = scene;
    const pen = freshPen(canvas, width, height);
    const palette = (this.palette ??= readPalette(canvas));
    const left = gutterWidth(pen, day.railway, axis, width);
    const plot = { left, top: TIME_LABELS, right: width - 1, bottom: height - OVERVIEW };
    const room = plot.bottom - plot.top - 2 * PADDING;
    const view = camera.view(() => {
      const shown = this.tracerFor(scene, room).within(day.runs.values(), 0, Infinity);
      return openingView(day, shown.length, width - left);
    });
    const tracer = this.tracerFor(scene, room * view.magnification);
    const { ruler } = tracer;
    const perSecond = (plot.right - left) / view.span;
    const top = plot.top + PADDING - view.scroll * ruler.height;
    const x = (time: number) => left + (time - view.start) * perSecond;
    const y = (level: number) => top + level;
    const [from, until] = [view.start, view.start + view.span];
    this.picture = drawPicture({ pen, palette, plot, ruler, from, until, x, y }, scene, tracer);

    const strip = { left, top: plot.bottom + 7, right: width - 12, bottom: height - 2 };
    if (!this.overview?.isOf(day, strip)) this.overview = new Overview(day, strip);
    this.overview.draw(pen, palette, view);
    this.listener.onKeepUp(camera.keepsUp);
    this.point();
  }

  private findPointed(picture: Picture): Pointed | undefined {
    if (this.cursor) return pointAtStep(picture, this.cursor.train, this.cursor.index);
    if (!this.pointer) return undefined;
    const [x, y] = this.pointer;
    const target = targetAt(picture, x, y);
    const isPaper = target?.kind === "place" && target.time !== undefined;
    return target && !isPaper ? { target, x, y } : undefined;
  }

  private point() {
    const { picture, tracer, upper } = this;
    if (!picture || !tracer) return;
    const pointed = this.findPointed(picture);
    const train = pointed?.target.kind === "train" ? pointed.target : undefined;
    if (train || this.isGlowing) {
      const pen = freshPen(upper, upper.clientWidth, upper.clientHeight);
      within(pen, picture.sheet.plot, () => {
        if (!train) return;
        const trace = tracer.trace(train.run);
        pen.lineJoin = pen.lineCap = "round";
        drawGlow({ ...picture.sheet, pen }, trace);
        drawGlow(
          { ...picture.sheet, pen },
          partOf(trace, (step) => step === train.step),
        );
      });
    }
    this.isGlowing = train !== undefined;
    upper.style.cursor = pointed ? "pointer" : "";
    this.listener.onPoint(pointed);
  }
}
