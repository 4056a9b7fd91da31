import { h, render } from "preact";
import { STYLE } from "../src/report/page/style.js";
import { taskWorkers } from "./solver/task-worker.js";
import { restore } from "./state/workspaces.js";
import { App } from "./views/app.js";
import { listenToThePage } from "./views/page-events.js";

for (const worker of Object.values(taskWorkers)) worker.start();
document.head.prepend(Object.assign(document.createElement("style"), { textContent: STYLE }));
const { input } = document.body.dataset;
await restore(input === undefined ? undefined : await (await fetch(input)).json());
listenToThePage();
render(h(App, {}), document.getElementById("app") as HTMLElement);
