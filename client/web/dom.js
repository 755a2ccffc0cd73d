// Making elements. Every string becomes a text node, so a name from a file is never markup.

const PAGE_SIZE = 200;

export const byId = id => document.getElementById(id);

export function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children.filter(child => child));
    return element;
}

export const note = words => words && make("span", {className: "note"}, words);

export const link = (action, ...children) =>
    make("button", {type: "button", className: "link", onclick: action}, ...children);

export function facts(pairs) {
    return make("dl", {}, ...pairs.filter(pair => pair[1]).flatMap(
        ([name, value]) => [make("dt", {}, name), make("dd", {}, value)]));
}

// A long list is made a page at a time. `more` makes the element that asks for the next.
export function appendPaged(parent, items, render, more = link) {
    const appendFrom = start => {
        const end = start + PAGE_SIZE;
        const page = items.slice(start, end).map(render);
        parent.append(...page);
        if (end < items.length) {
            const button = more(() => {
                button.remove();
                appendFrom(end)[0].focus({preventScroll: true});
            }, `Show more (${items.length - end} left)`);
            parent.append(button);
        }
        return page;
    };
    appendFrom(0);
    return parent;
}

export function download(blob, name) {
    const href = URL.createObjectURL(blob);
    make("a", {href, download: name}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
}
