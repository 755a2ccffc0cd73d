// One piece of work at a time, with its progress, its cancelling and its fault.

import {byId} from "./dom.js";

let current = null;

function showBusy(isBusy) {
    byId("progress").hidden = true;
    byId("cancel").hidden = !isBusy;
    document.body.setAttribute("aria-busy", isBusy);
}

export function showFault(message) {
    byId("fault-text").textContent = message;
    byId("fault").hidden = !message;
}

function cancel() {
    const task = current;
    current = null;
    if (task) {
        task.oncancel();
        byId("status").textContent = "Cancelled";
        showBusy(false);
    }
}

// `work` gets the task, and returns what the status line is to say. It cancels earlier work.
export async function run(title, work) {
    cancel();
    const task = current = {
        oncancel() {},
        report(stage, fraction) {
            byId("status").textContent = `${title}${stage ? `: ${stage}` : "…"}`;
            Object.assign(byId("progress"), {hidden: !(fraction >= 0), value: fraction || 0});
        },
    };
    showFault("");
    showBusy(true);
    task.report("");
    const [outcome, fault] = await work(task).then(
        words => [words, ""], error => [`${title} failed`, error.message]);
    if (current === task) {
        current = null;
        byId("status").textContent = byId("status").title = outcome;
        showFault(fault);
        showBusy(false);
    }
}

byId("cancel").onclick = cancel;
byId("dismiss").onclick = () => showFault("");
