import { server } from "./core/api.js";
import { start } from "./core/app.js";

// A feature is one line here. They mount in this order.
await start(server, [
  import("./features/chooser/index.js"),
  import("./features/upload/index.js"),
  import("./features/about/index.js"),
  import("./features/figure/index.js"),
  import("./features/transport/index.js"),
  import("./features/step/index.js"),
]);
