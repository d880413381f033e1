/** @import { Geometry } from "./geometry.js" */
/** @import { Label } from "./labels.js" */
/** @import { Picture } from "./scene.js" */
/** @import { View } from "./view.js" */
import { themeOf } from "../lib/dom.js";
import { placeLabels } from "./labels.js";
import { Scene } from "./scene.js";
import { INKS } from "./style.js";

const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  scrollZoom: true,
  doubleClick: /** @type {false} */ (false),
  showTips: false,
};

/** Writes screen points as an SVG path in data units, so that Plotly moves it with its axes. */
class DataPen {
  path = "";

  /** @param {View} view */
  constructor(view) {
    /** @param {string} command */
    const writer =
      (command) =>
      (/** @type {number[]} */ ...xy) => {
        this.path += command;
        for (let i = 0; i < xy.length; i += 2) this.path += `${view.toData([xy[i], xy[i + 1]])} `;
      };
    this.moveTo = writer("M");
    this.lineTo = writer("L");
    this.quadraticCurveTo = writer("Q");
    this.bezierCurveTo = writer("C");
    this.closePath = writer("Z");
  }
}

/**
 * Set Plotly's axes to the view, and have it draw the picture if one is given.
 * @param {HTMLElement} element
 * @param {Geometry} geometry
 * @param {Picture | null} picture
 */
export function drawWithPlotly(element, geometry, picture) {
  const { view } = geometry;
  const theme = themeOf(element);
  const [[left, top], [right, bottom]] = [
    view.toData([0, 0]),
    view.toData([view.width, view.height]),
  ];
  // A drag shows what lies beyond the edges before anything is redrawn.
  const paths = picture
    ? new Scene(geometry, picture, () => new DataPen(view), view.width).paths
    : [];
  const shapes = paths
    .filter(({ pen }) => pen.path)
    .map(({ pen, stroke, fill, width, dash, opacity = 1 }) => ({
      type: "path",
      layer: "below",
      path: pen.path,
      opacity,
      fillrule: "nonzero",
      fillcolor: fill ? theme(fill) : "rgba(0,0,0,0)",
      line: {
        color: theme(stroke ?? "paper"),
        width,
        dash: dash?.map((length) => `${length.toFixed(1)}px`).join(",") ?? "solid",
      },
    }));
  const layout = {
    width: view.width,
    height: view.height,
    margin: { l: 0, r: 0, t: 0, b: 0 },
    xaxis: { type: "linear", visible: false, range: [left, right] },
    yaxis: { type: "linear", visible: false, range: [bottom, top] },
    dragmode: "pan",
    hovermode: false,
    showlegend: false,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    shapes,
  };
  const text = textTrace(picture ? placeLabels(geometry, picture) : [], view, theme);
  return Plotly.react(element, [text], /** @type {Partial<Plotly.Layout>} */ (layout), CONFIG);
}

/** @param {Label[]} labels @param {View} view @param {(name: string) => string} theme */
function textTrace(labels, view, theme) {
  // Plotly sets "middle" text a little high.
  const points = labels.map(({ at, size }) => view.toData([at[0], at[1] + 0.08 * size]));
  // Plotly takes a size for each label, which its published types do not know.
  return /** @type {any} */ ({
    type: "scatter",
    mode: "text",
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    // Plotly reads tags in text.
    text: labels.map(({ text }) =>
      text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;"),
    ),
    textfont: {
      family: theme("serif"),
      size: labels.map(({ size }) => size),
      color: labels.map(({ ink }) => theme(INKS[ink])),
    },
  });
}
