import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { ApiError } from "@/components/api";
import { DraftSession } from "@/components/editor/draft-session";
import { Outbox } from "@/components/editor/outbox";
import { rowActions, rowsAt } from "@/components/form/list/row-actions";
import { FormStore } from "@/components/form/store";
import { fileStorageForm } from "@/forms/file-storage";
import { rowIds } from "@/lib/schema/edits";
import { addResource, startFormwork, succeeds } from "./harness";

const { workspace } = await startFormwork();
const LABELS = ["labels"];
const labels = ["aa", "bb", "cc"].map((key) => ({ key, value: "" }));

const NO_OUTBOX = { keep: () => true, leftovers: () => [] };

// The tests decide when each editor sends.
vi.spyOn(DraftSession.prototype, "syncIn").mockImplementation(() => {});

/** An editor as the browser has it, on a network that loses what it is told to. */
async function openEditor(resource, me, outbox = NO_OUTBOX) {
  const network = { loses: "nothing" };
  const draft = await succeeds(resource.get("/draft"));
  const store = new FormStore(fileStorageForm, {}, { base: draft.base });
  const session = new DraftSession(store, draft, {
    me,
    outbox,
    async call(method, path, body) {
      if (network.loses === "request") throw new Error("offline");
      const reply = await resource[method.toLowerCase()](`/draft${path}`, body);
      if (network.loses === "response") throw new Error("offline");
      if (reply.status >= 400) throw new ApiError(reply.body);
      // The server knows one user here, so the editors tell their edits apart.
      for (const saved of reply.body?.edits ?? [])
        saved.author = authors.get(saved.edit.id) ?? me;
      return reply.body;
    },
  });
  const save = store.onEdit;
  store.onEdit = (edits) => {
    for (const { id } of edits) authors.set(id, me);
    save(edits);
  };
  const overwrites = [];
  session.onOverwrite = (overwrite) => overwrites.push(overwrite);
  const ids = () => rowIds(rowsAt(store, LABELS));
  return {
    store,
    session,
    network,
    overwrites,
    ids,
    rows: rowActions(store, fileStorageForm.root.fields.labels, LABELS),
    type: (row, value) =>
      store.edit({ op: "set", at: [...LABELS, ids()[row], "value"], value }),
    values: () => store.spec.labels.map(({ key, value }) => `${key}=${value}`),
  };
}

const authors = new Map();

async function editors(count) {
  const resource = await addResource(workspace, {
    kind: "file-storage",
    spec: { labels },
  });
  const all = await Promise.all(
    Array.from({ length: count }, (_, n) =>
      openEditor(resource, `editor-${n}`),
    ),
  );
  async function settle() {
    for (const { session, network } of [...all, ...all]) {
      network.loses = "nothing";
      expect(await session.sync()).toBe(true);
    }
  }
  return { resource, all, settle };
}

const step = fc.record({
  editor: fc.nat(2),
  row: fc.nat(9),
  act: fc.constantFrom(
    "type",
    "type",
    "add",
    "move",
    "remove",
    "undo",
    "sync",
    "sync",
    "hear",
    "lose request",
    "lose response",
  ),
});

test("any interleaving of edits converges, and no acknowledged edit is lost", async () => {
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 15, maxLength: 40 }),
    async (steps) => {
      const { resource, all, settle } = await editors(3);
      const removed = new Set();
      const added = [];
      const typed = new Map();

      for (const [index, { editor, row, act }] of steps.entries()) {
        const { store, session, network, rows, ids } = all[editor];
        const id = ids()[row % ids().length];
        if (act === "add" || id === undefined) {
          rows.add({ key: `new-${index}`, value: "" });
          added.push(ids().at(-1));
        } else if (act === "type") {
          store.edit({
            op: "set",
            at: [...LABELS, id, "value"],
            value: `v${index}`,
          });
          typed.set(id, [
            ...(typed.get(id) ?? []),
            { editor, value: `v${index}` },
          ]);
        } else if (act === "move") {
          rows.move(id, row % 2 ? "up" : "down");
        } else if (act === "remove" || act === "undo") {
          rows.remove(id);
          removed.add(id);
          if (act === "undo") store.takeBack("undo");
        } else if (act === "hear") {
          // Events may repeat, and may skip ahead.
          const { id, edits } = await succeeds(resource.get("/draft"));
          session.hear({ id, closed: false, edits: edits.slice(row) });
        } else {
          network.loses = act.replace(/^lose |sync/, "") || "nothing";
          await session.sync();
        }
      }
      await settle();

      const newcomer = await openEditor(resource, "newcomer");
      for (const { store, ids } of all) {
        expect(store.spec).toEqual(newcomer.store.spec);
        expect(ids()).toEqual(newcomer.ids());
      }
      for (const id of added.filter((id) => !removed.has(id)))
        expect(newcomer.ids()).toContain(id);
      for (const [id, writes] of [...typed].filter(
        ([id]) => !removed.has(id),
      )) {
        const lastOfEach = new Map(
          writes.map(({ editor, value }) => [editor, value]),
        );
        const { value } =
          newcomer.store.spec.labels[newcomer.ids().indexOf(id)];
        expect([...lastOfEach.values()]).toContain(value);
      }
    },
  );
  await fc.assert(property, { numRuns: 25 });
});

test("the later of two writes wins, and the other is told and can restore theirs", async () => {
  const {
    all: [first, second],
    settle,
  } = await editors(2);
  first.type(0, "first");
  second.type(0, "second");
  await settle();
  expect(first.values()[0]).toBe("aa=second");
  expect(first.overwrites).toMatchObject([{ author: "editor-1" }]);
  expect(second.overwrites).toEqual([]);

  first.overwrites[0].restore();
  await settle();
  expect(second.values()[0]).toBe("aa=first");
});

test("an edit made offline to a row that was removed meanwhile can be restored", async () => {
  const {
    all: [first, second],
    settle,
  } = await editors(2);
  first.rows.remove(first.ids()[1]);
  await first.session.sync();
  second.type(1, "offline");
  await settle();
  expect(second.values()).toEqual(["aa=", "cc="]);

  second.overwrites[0].restore();
  await settle();
  expect(first.values()).toEqual(["aa=", "bb=offline", "cc="]);
});

test("undo and redo act on one's own edits, and never on a colleague's", async () => {
  const {
    all: [first, second],
    settle,
  } = await editors(2);
  first.type(0, "mine");
  first.type(1, "mine too");
  first.rows.remove(first.ids()[0]);
  await settle();
  second.type(0, "theirs");
  second.type(1, "also theirs");
  await settle();

  first.store.takeBack("undo");
  expect(first.values()).toEqual(["aa=mine", "bb=theirs", "cc=also theirs"]);
  expect(first.store.takeBack("undo")).toBeUndefined();
  first.store.takeBack("undo");
  await settle();
  expect(second.values()).toEqual(["aa=", "bb=theirs", "cc=also theirs"]);

  first.store.takeBack("redo");
  await settle();
  expect(second.values()).toEqual(["aa=mine", "bb=theirs", "cc=also theirs"]);
});

test("discarding also drops an edit that the server refuses", async () => {
  const {
    all: [editor],
  } = await editors(1);
  editor.type(0, JSON.parse("[".repeat(70) + "]".repeat(70)));
  expect(await editor.session.sync()).toBe(false);
  await editor.session.discard();
  expect(editor.session.state).toMatchObject({
    saving: false,
    problem: undefined,
  });
  expect(editor.store.spec).toEqual({ labels });
});

test("a draft whose edits cancel out follows the next revision", async () => {
  const {
    resource,
    all: [editor],
    settle,
  } = await editors(1);
  editor.type(0, "second thoughts");
  await settle();
  editor.store.takeBack("undo");
  await settle();
  await succeeds(resource.patch("", { size_gib: 300 }));
  await settle();
  expect(editor.store.spec).toEqual({ labels, size_gib: 300 });
});

test("when a colleague applies, the cursor stays in its row although rows are numbered anew", async () => {
  const {
    resource,
    all: [first, second],
    settle,
  } = await editors(2);
  first.rows.remove("0");
  await settle();
  second.store.noteFocus([...LABELS, "2", "value"]);
  await succeeds(
    resource.patch(`?draft=${first.session.state.position}`, first.store.spec),
  );
  second.type(1, "typed meanwhile");
  await settle();

  expect(second.store.target).toEqual([...LABELS, "1", "value"]);
  expect(first.values()).toEqual(["bb=", "cc=typed meanwhile"]);
});

test("undo does not reach past what a colleague wrote between two keystrokes", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const {
    all: [first, second],
    settle,
  } = await editors(2);
  first.type(0, "m");
  await settle();
  second.type(0, "theirs");
  await settle();
  first.type(0, "theirs!");

  first.store.takeBack("undo");
  expect(first.values()[0]).toBe("aa=theirs");
});

/** Two tabs of one browser, which share its storage. */
async function tabs() {
  const storage = Object.create({
    getItem: (key) => storage[key] ?? null,
    setItem: (key, text) => (storage[key] = text),
    removeItem: (key) => Reflect.deleteProperty(storage, key),
  });
  vi.stubGlobal("localStorage", storage);
  onTestFinished(() => void vi.unstubAllGlobals());
  const { resource } = await editors(0);
  const open = () => openEditor(resource, "me", new Outbox(resource.name));
  return [await open(), await open()];
}

test("a second tab does not send text that the first has since typed over", async () => {
  const [first, second] = await tabs();
  first.type(0, "half");
  second.network.loses = "request";
  await second.session.sync();
  first.type(0, "half and whole");
  await first.session.sync();

  second.network.loses = "nothing";
  await second.session.sync();
  expect(second.values()[0]).toBe("aa=half and whole");
});

test("a second tab leaves in storage what the first typed while it was sending", async () => {
  const [first, second] = await tabs();
  first.type(0, "early");
  const sending = second.session.sync();
  await Promise.resolve();
  first.type(1, "late");
  await sending;
  expect(Object.values(localStorage).join()).toContain("late");
});

test.each(["its own tab", "the next visit"])(
  "a backlog too large for one request is saved by %s",
  async (sender) => {
    const [first, second] = await tabs();
    const chips = Array(90_000).fill(0);
    for (const key of ["x", "y", "z"])
      first.store.edit({ op: "set", at: [key], value: chips });
    first.type(0, "last");

    const { session } = sender === "its own tab" ? first : second;
    expect(await session.sync()).toBe(true);
    expect(session.state).toMatchObject({ saving: false });
    expect(session.replica.sequence).toBe(4);
  },
);
