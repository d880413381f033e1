/** @import { Plate } from "./types.js" */
import { h } from "../../lib/dom.js";
import { writeSvg } from "./svg.js";

/** @param {Plate} plate */
export function svgBlob(plate) {
  return new Blob([writeSvg(plate)], { type: "image/svg+xml" });
}

/** The plate's SVG, painted on a canvas. @param {Plate} plate @param {number} scale */
export async function paint(plate, scale) {
  const image = h("img", { src: URL.createObjectURL(svgBlob(plate)) });
  try {
    await image.decode();
    const [width, height] = [plate.width, plate.height].map((length) => Math.round(length * scale));
    const canvas = h("canvas", { width, height });
    canvas.getContext("2d", { willReadFrequently: true })?.drawImage(image, 0, 0, width, height);
    return canvas;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

// Phones refuse a larger canvas.
const MOST_PIXELS = 16_000_000;
const PRINT_SCALE = 3;

/** Fine enough for print. @param {Plate} plate @returns {Promise<Blob>} */
export async function pngBlob(plate) {
  const scale = Math.min(PRINT_SCALE, Math.sqrt(MOST_PIXELS / (plate.width * plate.height)));
  const canvas = await paint(plate, scale);
  const blob = await new Promise((done) => canvas.toBlob(done));
  if (!blob) throw new Error("The browser has no room for so large a picture. Choose SVG.");
  return blob;
}
