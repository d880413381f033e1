import { Theme } from "./theme.js";

export function mount() {
  new Theme();
}
