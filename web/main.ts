import { h, render } from "preact";
import { STYLE } from "../src/report/page/style.js";
import { engines } from "./solver/engine.js";
import { restore } from "./state/sources.js";
import { App } from "./views/app.js";
import { listenToThePage } from "./views/page-events.js";

for (const engine of Object.values(engines)) engine.start();
document.head.prepend(Object.assign(document.createElement("style"), { textContent: STYLE }));
await restore(document.body.dataset.input);
listenToThePage();
render(h(App, {}), document.getElementById("app") as HTMLElement);
