// Rings around findings, for as long as they are too small to see.

const VISIBLE_PIXELS = 14;

function ringTexture() {
    const canvas = Object.assign(document.createElement("canvas"), {width: 64, height: 64});
    const pen = canvas.getContext("2d");
    pen.arc(32, 32, 26, 0, 2 * Math.PI);
    for (const [strokeStyle, lineWidth] of [["#ffffff", 10], ["#e01b0f", 6]]) {
        Object.assign(pen, {strokeStyle, lineWidth}).stroke();
    }
    return new THREE.CanvasTexture(canvas);
}

export class Markers extends THREE.Points {
    constructor() {
        super(new THREE.BufferGeometry(), new THREE.PointsMaterial(
            {map: ringTexture(), size: 28, sizeAttenuation: false, depthTest: false,
                transparent: true}));
        Object.assign(this, {renderOrder: 9, frustumCulled: false, sizes: []});
    }

    // Each mark has a location and a size in millimetres.
    set(marks) {
        const sorted = marks.slice().sort((a, b) => a.size - b.size);
        this.sizes = sorted.map(mark => mark.size);
        this.geometry.dispose();
        this.geometry = new THREE.BufferGeometry().setAttribute("position",
            new THREE.Float32BufferAttribute(sorted.flatMap(mark => mark.location), 3));
    }

    prepare(pixelsPerMillimetre) {
        const count = this.sizes.filter(size => size * pixelsPerMillimetre < VISIBLE_PIXELS).length;
        this.geometry.setDrawRange(0, count);
        this.visible = count > 0;
    }
}
