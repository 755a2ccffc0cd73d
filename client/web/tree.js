// A tree that makes its rows as they are opened, and follows the ARIA pattern for its keys.

import {appendPaged, make, note} from "./dom.js";

const groupOf = item => item.children[1];
const isOpen = item => item.getAttribute("aria-expanded") === "true";
const parentOf = item => item.parentNode.closest("[role=treeitem]");
const lastShownIn = item => isOpen(item) && groupOf(item).lastChild
    ? lastShownIn(groupOf(item).lastChild) : item;

function following(item) {
    return item && (item.nextSibling || following(parentOf(item)));
}

export class Tree {
    constructor(list, onselect, onzoom) {
        Object.assign(this, {list, onselect, onzoom});
        list.onkeydown = event => this.press(event);
        list.onclick = event => {
            const item = event.target.closest("[role=treeitem]");
            if (item && (event.target.className === "twist" || !item.row.element)) {
                this.activate(item);
            } else if (item) {
                this.go(item);
            }
        };
        list.ondblclick = event => event.target.className !== "twist" && onzoom();
    }

    show(rows) {
        this.list.replaceChildren();
        this.selected = null;
        this.fill(this.list, rows);
        this.open(this.list.firstChild, true);
        this.setTabStop(this.list.firstChild);
    }

    fill(list, rows) {
        appendPaged(list, rows, row => this.itemFor(row),
            (more, label) => this.itemFor({label, more}));
    }

    itemFor(row) {
        const title = [row.label, row.note].filter(each => each).join(", ");
        const item = make("li", {row, tabIndex: -1}, make("div", {className: "row", title},
            make("span", {className: "twist"}), make("span", {}, row.label), note(row.note)));
        item.setAttribute("role", "treeitem");
        item.setAttribute("aria-label", title);
        if (row.children) {
            item.setAttribute("aria-expanded", false);
        }
        return item;
    }

    open(item, wanted) {
        if (!item.row.children) {
            return;
        }
        if (!groupOf(item)) {
            item.appendChild(make("ul")).setAttribute("role", "group");
            this.fill(groupOf(item), item.row.children());
        }
        groupOf(item).hidden = !wanted;
        item.setAttribute("aria-expanded", wanted);
    }

    activate(item) {
        if (item.row.more) {
            item.row.more();
            this.setTabStop(document.activeElement);
        } else {
            this.open(item, !isOpen(item));
            this.setTabStop(item);
        }
    }

    setTabStop(item) {
        if (this.tabStop) {
            this.tabStop.tabIndex = -1;
        }
        this.tabStop = item;
        item.tabIndex = 0;
    }

    markSelected(item) {
        if (this.selected) {
            this.selected.removeAttribute("aria-selected");
        }
        this.selected = item;
        if (item) {
            item.setAttribute("aria-selected", true);
            item.firstChild.firstChild.scrollIntoView({block: "nearest", inline: "nearest"});
            this.setTabStop(item);
        }
    }

    go(item) {
        if (item) {
            this.markSelected(item);
            item.focus({preventScroll: true});
            this.onselect(item.row);
        }
    }

    // Opens the rows with these keys, and marks the last that there is.
    reveal(keys) {
        let item = null;
        for (const key of keys) {
            if (item) {
                this.open(item, true);
            }
            const list = item ? groupOf(item) : this.list;
            const find = () => Array.from(list.children).find(each => each.row.key === key);
            while (list && !find() && list.lastChild && list.lastChild.row.more) {
                list.lastChild.row.more();
            }
            item = (list && find()) || item;
        }
        this.markSelected(item);
    }

    press(event) {
        const item = event.target;
        const isShut = item.row.children && !isOpen(item);
        const actions = {
            ArrowDown: () => this.go((isOpen(item) && groupOf(item).firstChild) || following(item)),
            ArrowUp: () => this.go(item.previousSibling ? lastShownIn(item.previousSibling)
                : parentOf(item)),
            ArrowRight: () => isShut ? this.open(item, true)
                : this.go(isOpen(item) && groupOf(item).firstChild),
            ArrowLeft: () => isOpen(item) ? this.open(item, false) : this.go(parentOf(item)),
            Home: () => this.go(this.list.firstChild),
            End: () => this.go(lastShownIn(this.list.lastChild)),
            Enter: () => item.row.element ? (this.go(item), this.onzoom()) : this.activate(item),
            " ": () => this.activate(item),
        };
        if (actions[event.key] && !event.altKey) {
            event.preventDefault();
            actions[event.key]();
        }
    }
}
