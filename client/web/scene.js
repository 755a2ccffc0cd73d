// Draws a model and its highlights. It draws only when something has changed.

import {Camera} from "./camera.js";
import {buffersOf, ribbonMaterial, ribbonOf} from "./geometry.js";
import {Markers} from "./markers.js";

const PLAIN = [0.70, 0.74, 0.78];
const LAYERS = {
    findings: {face: 0xf01b10, line: 0xe01b0f, order: 2},
    solid: {face: 0x19b56b, line: 0x0b7a45, order: 4},
    selected: {face: 0x1f8fff, line: 0x0060e0, order: 6},
};

const surface = options => new THREE.MeshLambertMaterial(
    {side: THREE.DoubleSide, polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 4,
        ...options});

function placed(object, buffers, instance, renderOrder = 0) {
    object.matrixAutoUpdate = false;
    object.matrix.copy(instance.matrix)
        .multiply(new THREE.Matrix4().makeTranslation(...buffers.origin));
    const isEmpty = object.geometry.getAttribute("position").count === 0;
    return isEmpty ? [] : [Object.assign(object, {renderOrder, userData: {instance}})];
}

function empty(group) {
    group.children.forEach(object => object.geometry.dispose());
    group.children.length = 0;
}

function boxOf(groups) {
    const box = new THREE.Box3();
    for (const object of groups.flatMap(group => group.children)) {
        if (!object.geometry.boundingBox) {
            object.geometry.computeBoundingBox();
        }
        box.union(object.geometry.boundingBox.clone().applyMatrix4(object.matrix));
    }
    return box;
}

export class Scene {
    constructor(canvas) {
        this.canvas = canvas;
        this.renderer = new THREE.WebGLRenderer({canvas, antialias: true});
        this.camera = new Camera(canvas, () => this.redraw());
        this.screen = new THREE.Vector2(1, 1);
        this.world = new THREE.Scene();
        [this.faces, this.edges] = [new THREE.Group(), new THREE.Group()];
        this.markers = new Markers();
        this.coloured = surface({vertexColors: THREE.VertexColors});
        this.plain = surface({color: new THREE.Color(...PLAIN)});
        this.line = new THREE.LineBasicMaterial();
        this.looseLine = new THREE.LineBasicMaterial();
        this.dot = new THREE.PointsMaterial({size: 5, sizeAttenuation: false});
        this.layers = {};
        for (const [name, look] of Object.entries(LAYERS)) {
            this.layers[name] = this.makeLayer(look);
            this.world.add(this.layers[name].group);
        }
        const light = new THREE.DirectionalLight(0xffffff, 0.55);
        light.position.set(0.35, 0.6, 1);
        this.camera.eye.add(light, light.target);
        this.world.add(this.faces, this.edges, this.markers, this.camera.eye,
            new THREE.AmbientLight(0xffffff, 0.58));
        new ResizeObserver(() => this.resize()).observe(canvas);
        canvas.addEventListener("webglcontextrestored", () => this.redraw());
    }

    // A highlight behind other faces shows through faintly.
    makeLayer({face, line, order}) {
        const front = {color: face, polygonOffsetFactor: 1, polygonOffsetUnits: 1};
        return {
            group: new THREE.Group(), order,
            front: surface({...front, transparent: true}),
            behind: surface({color: face, transparent: true, opacity: 0.22, depthTest: false}),
            ribbon: ribbonMaterial(line, this.screen),
            dot: new THREE.PointsMaterial({color: line, size: 10, sizeAttenuation: false,
                depthTest: false, transparent: true}),
        };
    }

    resize() {
        const {clientWidth, clientHeight} = this.canvas;
        if (clientWidth > 0 && clientHeight > 0) {
            this.screen.set(clientWidth, clientHeight);
            this.renderer.setPixelRatio(devicePixelRatio);
            this.renderer.setSize(clientWidth, clientHeight, false);
            this.camera.resize(clientWidth, clientHeight);
            this.draw();
        }
    }

    draw() {
        cancelAnimationFrame(this.pending);
        this.pending = 0;
        this.camera.prepare();
        this.markers.prepare(this.camera.pixelsPerMillimetre);
        this.renderer.render(this.world, this.camera.eye);
    }

    redraw() {
        this.pending = this.pending || requestAnimationFrame(() => this.draw());
    }

    setLook(style, background) {
        this.world.background = new THREE.Color(background);
        const isDark = this.world.background.g < 0.5;
        this.faces.visible = style === "shaded";
        this.line.color.set(isDark && !this.faces.visible ? 0xd5dde6 : 0x27313c);
        [this.dot, this.looseLine].forEach(each => each.color.set(isDark ? 0xd5dde6 : 0x27313c));
        this.redraw();
    }

    // Every use of a part shares its buffers. Returns whether there is anything to see.
    show(model) {
        [this.faces, this.edges, ...this.groups()].forEach(empty);
        this.markers.set([]);
        const buffersByPart = new Map();
        const overrides = new Map();
        for (const instance of model.instances) {
            const key = `${instance.part.id} ${instance.colour}`;
            if (!buffersByPart.has(key)) {
                buffersByPart.set(key, buffersOf(model, model.drawnOf(instance.part),
                    id => model.colourOfFace(id) || instance.colour || PLAIN));
            }
            const tint = String(instance.override);
            if (instance.override && !overrides.has(tint)) {
                overrides.set(tint, surface({color: new THREE.Color(...instance.override)}));
            }
            this.add(buffersByPart.get(key), instance, overrides.get(tint) || this.coloured);
        }
        this.box = boxOf([this.faces, this.edges]);
        if (!this.box.isEmpty()) {
            this.camera.encompass(this.box);
        }
        this.redraw();
        return !this.box.isEmpty();
    }

    add(buffers, instance, material) {
        const faces = placed(new THREE.Mesh(buffers.faces, material), buffers, instance);
        const line = faces.length > 0 ? this.line : this.looseLine;
        faces.forEach(object => this.faces.add(object));
        [new THREE.LineSegments(buffers.lines, line), new THREE.Points(buffers.points, this.dot)]
            .flatMap(object => placed(object, buffers, instance))
            .forEach(object => this.edges.add(object));
    }

    groups() {
        return Object.values(this.layers).map(layer => layer.group);
    }

    // Replaces a layer's highlights. Each target has ids, and the instances to show them in.
    highlight(name, model, targets) {
        const {group, order, front, behind, ribbon, dot} = this.layers[name];
        empty(group);
        for (const {ids, instances, isOutlined = true} of targets) {
            const buffers = buffersOf(model, ids);
            const outline = isOutlined ? [[THREE.Mesh, ribbonOf(buffers.lines), ribbon, 1]] : [];
            const pieces = [[THREE.Mesh, buffers.faces, behind, 0],
                [THREE.Mesh, buffers.faces, front, 0], [THREE.Points, buffers.points, dot, 1],
                ...outline];
            for (const instance of instances) {
                pieces.flatMap(([Kind, geometry, material, raise]) =>
                    placed(new Kind(geometry, material), buffers, instance, order + raise))
                    .forEach(object => group.add(object));
            }
        }
        this.redraw();
    }

    // A part that is red itself would pass for a finding.
    setPlain(isPlain) {
        for (const mesh of this.faces.children) {
            mesh.userData.own = mesh.userData.own || mesh.material;
            mesh.material = isPlain ? this.plain : mesh.userData.own;
        }
    }

    mark(marks) {
        this.markers.set(marks);
        this.redraw();
    }

    fit(backward) {
        if (this.box && !this.box.isEmpty()) {
            this.camera.fit(this.box.clone().union(boxOf([this.layers.solid.group])), backward);
        }
    }

    // Leaves a margin around the box, so that the user can tell where it is on the model.
    zoomTo(box = boxOf([this.layers.selected.group, this.layers.solid.group])) {
        if (!box.isEmpty()) {
            const size = box.getSize(new THREE.Vector3()).length();
            const around = Math.max(size / 4, this.camera.whole.radius / 60);
            this.camera.fit(box.clone().expandByScalar(around));
        }
    }

    // The face under a pixel of the canvas, and its instance.
    pick(x, y) {
        this.camera.prepare();
        const caster = new THREE.Raycaster();
        caster.setFromCamera({x: 2 * x / this.screen.x - 1, y: 1 - 2 * y / this.screen.y},
            this.camera.eye);
        caster.ray.recast(this.camera.eye.near);
        const [hit] = caster.intersectObjects(this.faces.children);
        return hit && {id: hit.object.geometry.userData.faceAt(hit.faceIndex),
            instance: hit.object.userData.instance};
    }
}
