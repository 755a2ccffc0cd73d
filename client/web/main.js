// The page: what each control does.

import {findingsOf, showDiagnosis, thresholdOptions} from "./diagnosis.js";
import {byId, download, make} from "./dom.js";
import {healOptions, showHealing} from "./healing.js";
import {Model} from "./model.js";
import {Scene} from "./scene.js";
import {asFile, call, callWithFile} from "./soap.js";
import {run, showFault} from "./tasks.js";
import {Viewer} from "./viewer.js";
import {counted, humanize} from "./format.js";
import {child, children, tag, text} from "./xml.js";

const FEATURES = ["Features", "RecognizedFeatures"];
const SECTIONS = ["Shape", "Tolerances", ...FEATURES, "Mesh"];
const views = {before: null, after: null};

function startScene() {
    try {
        return new Scene(byId("canvas"));
    } catch (error) {
        showFault("This page needs WebGL, which the browser does not offer.");
        throw error;
    }
}

const scene = startScene();
const viewer = new Viewer(scene, {
    showSolid,
    forWhole: measures =>
        [measures || make("button", {id: "measure", onclick: measure}, "Measure")],
});

async function retrieve(file, sections, task) {
    const options = sections.map(name => tag("Include", name)).join("") +
        tag("MeshFineness", byId("fineness").value);
    return (await callWithFile("PartBinaryContents", file, options, task)).element;
}

async function load(file, task) {
    const fineness = byId("fineness").value;
    return {file, fineness, model: new Model(await retrieve(file, SECTIONS, task))};
}

// Shows the view, and returns a summary for the status line.
function show(view) {
    const isSeen = viewer.show(view);
    const {model, file} = view;
    const warnings = children(model.root, "Warning").length;
    byId("welcome").hidden = true;
    byId("compare").hidden = !views.after;
    byId(view === views.after ? "after" : "before").checked = true;
    byId("file-name").textContent = file.name;
    document.title = `${file.name} – WSC`;
    ["download-xml", "run-diagnose", "run-heal"].forEach(id => byId(id).disabled = false);
    return [isSeen ? counted(model.countFaces(), "face") : "Nothing to draw",
        model.isCutShort && `only the first ${model.instances.length} parts are shown`,
        warnings && counted(warnings, "warning")].filter(each => each).join(", ");
}

async function open(file, task) {
    Object.assign(views, {before: await load(file, task), after: null});
    showHealing(null);
    const summary = show(views.before);
    scene.fit(new THREE.Vector3(1, -1.3, 0.9).normalize());
    scene.draw();
    return summary;
}

const openFile = file => file && run(`Opening ${file.name}`, task => open(file, task));

function openSample() {
    run("Opening the sample", async task => {
        const source = await fetch(new URL("page/sample.xml", location.origin + location.pathname));
        const built = await call("BuildPartRequest", await source.text(), null, task);
        return open(built.file, task);
    });
}

function measure() {
    const {view} = viewer;
    run("Measuring", async task => {
        const part = await retrieve(view.file, ["Properties"], task);
        Object.assign(view, {measured: part});
        viewer.reveal(null);
        byId("details").focus();
        return "Measured";
    });
}

function showSolid(feature, instance) {
    const {view} = viewer;
    run("Restoring the features", async task => {
        if (!view.restored) {
            const part = await retrieve(view.file, [...FEATURES, "FeatureSolids", "Mesh"], task);
            Object.assign(view, {restored: new Model(part)});
        }
        if (view === viewer.view && !viewer.showSolid(feature, instance)) {
            const why = children(view.restored.root, "Warning").find(each =>
                text(each, "Code") === "feature_not_restored" &&
                text(each, "SourceEntity") === feature.id);
            return why ? text(why, "Message") : `${feature.id} neither removes nor adds material`;
        }
        byId("details").focus();
        return `The solid of ${feature.id}`;
    });
}

function diagnose() {
    const {view} = viewer;
    run("Diagnosing", async task => {
        const options = thresholdOptions();
        const answer = await callWithFile("DiagnosePartRequest", view.file, options, task);
        Object.assign(view, {diagnosis: answer.element});
        viewer.showReport();
        return counted(findingsOf(view.diagnosis).length, "finding");
    });
}

function heal() {
    run("Healing", async task => {
        const {file} = views.before;
        const answer = await callWithFile("HealPartRequest", file, healOptions(), task);
        showHealing(child(answer.element, "HealReport"));
        byId("download-healed").onclick = () => download(answer.file, answer.file.name);
        Object.assign(views, {after: null});
        show(views.before);
        Object.assign(views, {after: await load(answer.file, task)});
        return `Healed: ${show(views.after)}`;
    });
}

function compare(side) {
    byId("status").textContent = `${humanize(side)} healing: ${show(views[side])}`;
}

async function meshAgain() {
    const {view} = viewer;
    if (view) {
        await run("Meshing", async task => {
            Object.assign(view, await load(view.file, task), {restored: null});
            return show(viewer.view);
        });
        Object.assign(byId("fineness"), {value: viewer.view.fineness});
    }
}

function setUpTabs() {
    const tabs = Array.from(document.querySelectorAll("[role=tab]"));
    const select = selected => tabs.forEach(tab => {
        tab.setAttribute("aria-selected", tab === selected);
        tab.tabIndex = tab === selected ? 0 : -1;
        byId(tab.getAttribute("aria-controls")).hidden = tab !== selected;
    });
    tabs.forEach((tab, i) => {
        tab.onclick = tab.onfocus = () => select(tab);
        tab.onkeydown = event => {
            const step = {ArrowRight: 1, ArrowLeft: tabs.length - 1}[event.key];
            if (step) {
                tabs[(i + step) % tabs.length].focus();
            }
        };
    });
    select(tabs[0]);
}

function setUpDropping() {
    const hover = isOver => event => {
        event.preventDefault();
        document.body.classList.toggle("dropping", isOver);
    };
    document.ondragover = hover(true);
    document.ondragleave = hover(false);
    document.ondrop = event => {
        hover(false)(event);
        const {files} = event.dataTransfer;
        if (files.length > 1) {
            showFault("Drop one file. An assembly in several files goes in one zip.");
        } else {
            openFile(files[0]);
        }
    };
}

function setUpPicking() {
    let pressed = null;
    byId("canvas").onpointerdown = event => pressed = event;
    byId("canvas").onclick = event => {
        const isStill = pressed && Math.hypot(event.x - pressed.x, event.y - pressed.y) < 4;
        if (viewer.view && isStill) {
            viewer.pick(event.offsetX, event.offsetY);
        }
    };
}

function applyLook() {
    scene.setLook(byId("style").value, byId("background").value);
}

function setUpKeys() {
    const keys = {
        o: () => byId("file").click(),
        f: () => scene.fit(),
        z: () => scene.zoomTo(),
        w() {
            byId("style").selectedIndex = 1 - byId("style").selectedIndex;
            applyLook();
        },
        b: () => views.after && compare(viewer.view === views.after ? "before" : "after"),
        escape: () => viewer.view && viewer.reveal(null),
    };
    document.onkeydown = event => {
        const action = keys[String(event.key).toLowerCase()];
        if (action && !event.ctrlKey && !event.metaKey && !event.altKey &&
            !event.target.matches("select, [type=number]")) {
            action();
        }
    };
}

const stem = () => viewer.view.file.name.replace(/\.[^.]*$/, "");
const submitting = action => event => {
    event.preventDefault();
    action();
};

byId("open").onclick = () => byId("file").click();
byId("file").onchange = event => {
    openFile(event.target.files[0]);
    event.target.value = ""; // so that the same file can be opened again
};
byId("sample").onclick = openSample;
byId("fit").onclick = () => scene.fit();
byId("style").onchange = byId("background").onchange = applyLook;
byId("fineness").onchange = meshAgain;
byId("compare").onchange = event => compare(event.target.id);
byId("diagnose-form").onsubmit = submitting(diagnose);
byId("heal-form").onsubmit = submitting(heal);
byId("download-xml").onclick = () => download(asFile(viewer.view.model.root), `${stem()}.xml`);
byId("download-report").onclick =
    () => download(asFile(viewer.view.diagnosis), `${stem()}-report.xml`);
[setUpTabs, setUpDropping, setUpPicking, setUpKeys, applyLook].forEach(setUp => setUp());
showDiagnosis(null);
