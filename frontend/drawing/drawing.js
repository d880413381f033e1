/** @import { Graph } from "../run/graph.js" */
/** @import { Frame } from "../run/run.js" */
/** @import { Gesture, Listeners } from "./pointer.js" */
/** @import { Picture } from "./scene.js" */
/** @import { Overlay } from "./style.js" */
/** @import { Point } from "./view.js" */
import { blank, h, iconButton } from "../lib/dom.js";
import { beadsAt, drawBeads, drawOnCanvas } from "./canvas-layer.js";
import { Geometry, lanesOf } from "./geometry.js";
import { hitTest } from "./hit.js";
import { drawWithPlotly } from "./plotly-layer.js";
import { listenToPointer } from "./pointer.js";
import { spacingOf, View } from "./view.js";

// Beyond this many lines and nodes Plotly takes too long over a step, and the canvas draws.
const PLOTLY_MARKS = 500;
const ZOOM = 1.6;
const PLUS = "M7.3 3h1.4v4.3H13v1.4H8.7V13H7.3V8.7H3V7.3h4.3z";
const MINUS = "M3 7.3h10v1.4H3z";
const CORNERS =
  "M2 2h4v1.4H3.4V6H2zm8 0h4v4h-1.4V3.4H10zM2 10h1.4v2.6H6V14H2zm10.6 0H14v4h-4v-1.4h2.6z";

/** A network on the screen. Put `element` in a box that has a size; it redraws by itself. */
export class Drawing {
  #plot = h("div", { class: "plot" });
  #canvas = h("canvas", { class: "network" });
  #motion = h("canvas");
  #surface = h(
    "div",
    { class: "surface", role: "img", "aria-label": "The network" },
    this.#plot,
    this.#canvas,
    this.#motion,
  );
  element = h(
    "div",
    { class: "drawing" },
    this.#surface,
    h(
      "div",
      { class: "zoom" },
      iconButton("Zoom in", PLUS, () => this.zoom(ZOOM)),
      iconButton("Zoom out", MINUS, () => this.zoom(1 / ZOOM)),
      iconButton("Show the whole network", CORNERS, () => this.fit()),
    ),
  );
  #listeners = listenToPointer(this, this.#surface);
  #resizes = new ResizeObserver(() => this.#moved());
  #restyle = () => this.#moved();
  /** @type {{graph: Graph, spacing: number, lanes: number[]} | null} */
  #network = null;
  /** @type {Picture} */
  #picture = { frame: null, paperStyle: false, overlays: new Map() };
  /** Null while the whole network is fitted. @type {{centre: Point, scale: number} | null} */
  #zoomed = null;
  /** @type {Geometry | null} */
  #geometry = null;
  /** What Plotly's axes were last set to. @type {Geometry | null} */
  #plotted = null;
  #dragging = false;
  #redraw = 0;
  #pulse = 0;

  constructor() {
    this.#resizes.observe(this.element);
    addEventListener("themechange", this.#restyle);
  }

  /** The screen's place in the plane, with `toScreen` and `toData`. */
  get view() {
    const width = Math.max(this.element.clientWidth, 10);
    const height = Math.max(this.element.clientHeight, 10);
    const zoomed = this.#zoomed;
    if (zoomed) return new View(zoomed.centre, zoomed.scale, width, height);
    return View.fitting(this.#network?.graph.layout ?? [], width, height);
  }

  /** What is drawn, for a `Scene` of another size. @returns {Readonly<Picture>} */
  get picture() {
    return this.#picture;
  }

  /** Whether the view is other than the whole network. */
  get zoomed() {
    return Boolean(this.#zoomed);
  }

  /** Where each node and arc is on the screen. Null without a network. */
  get geometry() {
    if (!this.#network) return null;
    const { graph, spacing, lanes } = this.#network;
    this.#geometry ??= new Geometry(graph, this.view, spacing, lanes);
    return this.#geometry;
  }

  /**
   * Show a network, bare. Overlays are dropped, since they number the one before.
   * @param {Graph} graph
   * @param {{keepView?: boolean}} [options]
   */
  setGraph(graph, { keepView = false } = {}) {
    this.#zoomed = keepView && this.#network ? this.view : null;
    this.#network = { graph, spacing: spacingOf(graph), lanes: lanesOf(graph) };
    this.#picture.overlays.clear();
    this.setFrame(null);
    this.#moved();
  }

  /**
   * Show a frame of a run on this network, or with null the bare network.
   * @param {Frame | null} frame
   * @param {{paperStyle?: boolean, pulseMs?: number}} [options] How long its flow runs for.
   */
  setFrame(frame, { paperStyle = false, pulseMs = 0 } = {}) {
    Object.assign(this.#picture, { frame, paperStyle });
    this.redraw();
    cancelAnimationFrame(this.#pulse);
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const began = performance.now();
    const animate = () => {
      const progress = (performance.now() - began) / pulseMs;
      this.#motion.hidden = !(frame && !still && progress < 1);
      if (this.#motion.hidden || !frame || !this.geometry) return;
      drawBeads(this.#motion, beadsAt(this.geometry, frame.fold, progress));
      this.#pulse = requestAnimationFrame(animate);
    };
    animate();
  }

  /** Set, or with null remove, the overlay of this name. @param {string} name @param {Overlay | null} overlay */
  setOverlay(name, overlay) {
    if (overlay) this.#picture.overlays.set(name, overlay);
    else if (!this.#picture.overlays.delete(name)) return;
    this.redraw();
  }

  /**
   * @param {keyof Listeners} kind
   * @param {(gesture: Gesture) => unknown} listener
   * @returns {() => void} Stops listening.
   */
  on(kind, listener) {
    this.#listeners[kind].add(listener);
    return () => void this.#listeners[kind].delete(listener);
  }

  /** An event's place on the drawing. @param {MouseEvent} event @returns {Point} */
  pointOf({ clientX, clientY }) {
    const { left, top } = this.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** @param {Point} point On the screen. */
  hitAt(point) {
    return this.geometry && hitTest(this.geometry, this.#picture.frame?.fold, point);
  }

  /** @param {number} factor @param {Point} [centre] In data units. */
  zoom(factor, centre = this.view.centre) {
    this.#zoomed = { centre, scale: this.view.scale * factor };
    this.#moved();
  }

  fit() {
    this.#zoomed = null;
    this.#moved();
  }

  /** Draw at the screen's next frame. */
  redraw() {
    this.element.ariaBusy = "true";
    this.#redraw ||= requestAnimationFrame(() => {
      this.#redraw = 0;
      this.#draw();
      this.element.ariaBusy = "false";
    });
  }

  /** Release a drawing that has left the page. */
  destroy() {
    cancelAnimationFrame(this.#redraw);
    cancelAnimationFrame(this.#pulse);
    this.#resizes.disconnect();
    removeEventListener("themechange", this.#restyle);
    Plotly.purge(this.#plot);
  }

  #moved() {
    this.#geometry = null;
    this.redraw();
  }

  #draw() {
    const { geometry } = this;
    if (!geometry || !this.element.clientWidth) return;
    const large = geometry.graph.lines.length + geometry.graph.nodes.length > PLOTLY_MARKS;
    if (large) drawOnCanvas(this.#canvas, geometry, this.#picture);
    else blank(this.#canvas);
    // Plotly moves its own marks during a drag, and must not be reset in the middle of one.
    if (this.#dragging || (large && this.#plotted === geometry)) return;
    const plotting = drawWithPlotly(this.#plot, geometry, large ? null : this.#picture);
    if (!this.#plotted) {
      plotting.then((plot) => {
        plot.on("plotly_relayouting", (ranges) => this.#follow(ranges, true));
        plot.on("plotly_relayout", (ranges) => this.#follow(ranges, false));
      });
    }
    this.#plotted = geometry;
  }

  /** Take the view from Plotly's axes. @param {Plotly.PlotRelayoutEvent} ranges @param {boolean} dragging */
  #follow(ranges, dragging) {
    const { "xaxis.range[0]": left, "xaxis.range[1]": right } = ranges;
    const { "yaxis.range[0]": bottom, "yaxis.range[1]": top } = ranges;
    this.#dragging = dragging;
    if (left != null && right != null && bottom != null && top != null && right > left) {
      const scale = this.element.clientWidth / (right - left);
      this.#zoomed = { centre: [(left + right) / 2, (bottom + top) / 2], scale };
    }
    this.#moved();
  }
}
