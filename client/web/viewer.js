// Keeps the scene, the tree and the details in step, for one view: a file and what is known of it.

import {describe} from "./details.js";
import {shownFindings, showDiagnosis} from "./diagnosis.js";
import {byId} from "./dom.js";
import {coordinatesOf} from "./geometry.js";
import {below} from "./model.js";
import {pathTo, rowsOf} from "./rows.js";
import {Tree} from "./tree.js";
import {child, children, text, xyz} from "./xml.js";

// In these checks every entity of a finding is at fault; in the others only the first is.
const ALL_AT_FAULT = new Set(
    ["sewing_candidate", "face_gap", "void_face", "duplicate_face", "duplicate_solid"]);
// A finding of these checks is at one spot of its entity, however large the entity is.
const AT_A_SPOT = new Set(["loop_gap", "self_intersecting_loop", "narrow_face", "twisted_surface"]);

function grouped(entries) {
    const groups = new Map();
    for (const [key, value] of entries) {
        groups.set(key, groups.get(key) || []).get(key).push(value);
    }
    return Array.from(groups);
}

export class Viewer {
    constructor(scene, actions) {
        this.scene = scene;
        this.actions = {...actions, select: (element, use) => this.reveal(element, use)};
        this.tree = new Tree(byId("tree"), row => this.select(row.element, row.instance),
            () => scene.zoomTo());
        byId("checks").addEventListener("toggle", () => this.highlightFindings(), true);
    }

    // Returns whether there is anything to see.
    show(view) {
        this.view = view;
        const isSeen = this.scene.show(view.model);
        this.tree.show(rowsOf(view.model));
        this.select(null);
        this.showReport();
        return isSeen;
    }

    targetsFor(element, instance) {
        const {model} = this.view;
        const name = element.localName;
        if (name === "Part") {
            const uses = instance === model.top ? [] : below(instance);
            return grouped(uses.map(use => [use.part, use])).map(
                ([part, instances]) => ({ids: model.drawnOf(part), instances, isOutlined: false}));
        }
        if (name === "Warning") {
            const entity = model.entities.get(text(element, "SourceEntity"));
            return !entity || /^(Part|Occurrence)$/.test(entity.localName) ? []
                : this.targetsFor(entity, model.instancesOf(entity.closest("Part").id)[0]);
        }
        const isTolerance = element.parentNode.localName === "Tolerances";
        return [{ids: model.drawnIn(isTolerance ? child(element, "AppliesTo") : element),
            instances: instance ? [instance] : [], isOutlined: !/Solid|Shell/.test(name)}];
    }

    select(element, instance) {
        const {model} = this.view;
        this.scene.highlight("solid", model, []);
        this.scene.highlight("selected", model, element ? this.targetsFor(element, instance) : []);
        describe(element || model.root, instance || model.top, this.view, this.actions);
    }

    reveal(element, instance) {
        this.select(element, instance);
        if (element) {
            this.tree.reveal(pathTo(element, instance));
        } else {
            this.tree.markSelected(null);
        }
    }

    pick(x, y) {
        const hit = this.scene.pick(x, y);
        this.reveal(hit && this.view.model.entities.get(hit.id), hit && hit.instance);
    }

    // Returns whether the feature has a solid.
    showSolid(feature, instance) {
        const {restored} = this.view;
        const own = restored.entities.get(feature.id);
        const ids = restored.drawnIn(child(own, "SolidModel"),
            restored.drawnIn(child(own, "FurtherSolids")));
        this.select(feature, instance);
        if (ids.size > 0) {
            this.scene.highlight("selected", restored, []);
            this.scene.highlight("solid", restored, [{ids, instances: [instance]}]);
        }
        return ids.size > 0;
    }

    faultyIn(finding) {
        const {model} = this.view;
        const named = children(finding, "EntityId").map(id => model.resolve(id)).filter(at => at);
        const isShared = ALL_AT_FAULT.has(finding.parentNode.getAttribute("name"));
        const ids = new Set();
        named.filter((each, i) => i === 0 || (isShared && each.localName === named[0].localName))
            .forEach(each => model.drawnIn(each, ids));
        return ids;
    }

    // In the whole model's coordinates. A finding with no extent gives only its location.
    boxOf(finding) {
        const {model} = this.view;
        const location = new THREE.Vector3(...xyz(child(finding, "Location")));
        const instance = model.instances.find(each => each.part.id === text(finding, "PartId"));
        const box = new THREE.Box3();
        if (instance && !AT_A_SPOT.has(finding.parentNode.getAttribute("name"))) {
            for (const id of this.faultyIn(finding)) {
                box.union(new THREE.Box3().setFromArray(coordinatesOf(model, id)));
            }
            box.applyMatrix4(instance.matrix);
        }
        return box.expandByPoint(location);
    }

    highlightFindings() {
        const {model, diagnosis} = this.view;
        const findings = shownFindings(diagnosis);
        this.scene.setPlain(findings.length > 0);
        this.scene.highlight("findings", model,
            grouped(findings.map(each => [text(each, "PartId"), each])).map(([part, its]) => ({
                ids: new Set(its.flatMap(each => Array.from(this.faultyIn(each)))),
                instances: model.instancesOf(part),
            })));
        this.scene.mark(findings.map(each => ({location: xyz(child(each, "Location")),
            size: this.boxOf(each).getSize(new THREE.Vector3()).length()})));
    }

    showReport() {
        showDiagnosis(this.view.diagnosis, finding => {
            const {model} = this.view;
            const entity = model.entities.get(text(finding, "EntityId"));
            const [instance] = model.instancesOf(text(finding, "PartId"));
            this.reveal(instance && entity && entity.localName !== "Occurrence" ? entity : null,
                instance);
            this.scene.highlight("selected", model, []); // the finding stays red
            this.scene.zoomTo(this.boxOf(finding));
        });
        this.highlightFindings();
    }
}
