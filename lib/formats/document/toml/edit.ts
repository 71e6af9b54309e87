import { equal, isObject, type Json, type JsonObject } from "@/lib/patch/json";
import type { Shape } from "@/lib/patch/shape";
import { isBare, rewriteBrackets } from "../brackets";
import { modelOf, withModels } from "../model";
import { isEmpty, plan, sameKind } from "../plan";
import { newTexts, unmoved, type Row } from "../rows";
import { hangingAt, indentAt, replace, type Splice } from "../text";
import type { Host, TomlNode } from "./node";
import { inOrder, kept, lastPlace, placed, type Placed } from "./places";
import { into, renaming, type Trail } from "./trail";
import { isRows, takesHeader, tomlWriter, type Part } from "./write";

/** What a table and all within it come to. */
interface Statements {
  /** Pairs for the host that the table is in. */
  pairs: Placed[];
  sections: Placed[];
}

/** `editPairs` gives the splices that turn a section's pairs into `rows`. */
export function tomlEditor(
  text: string,
  root: TomlNode,
  editPairs: (host: Host, rows: Row[]) => Splice[],
) {
  const writer = tomlWriter(text, root);

  function editValue(node: TomlNode, wanted: Json, shape: Shape): Splice[] {
    if (equal(node.value, wanted)) return [];

    if (!sameKind(node, wanted) || isBare(text, node)) {
      const part = { value: wanted, model: { kin: "self", node } } as const;
      const content = writer.value(part, false);
      const isText = typeof wanted === "string";
      const lines = isText ? content : hangingAt(text, node.start, content);
      return [replace(text, node, lines)];
    }

    if (isObject(wanted)) {
      const { pairs } = editTable(node, wanted, shape, {
        path: [],
        inline: true,
      });
      const brackets = { ...node, entries: node.host?.pairs };
      return rewriteBrackets(text, brackets, inOrder(pairs));
    }
    const rows = withModels(node, plan(node, wanted, shape)).map(
      ({ was, ...row }): Row =>
        was
          ? {
              origin: was.origin,
              splices: editValue(was.entry.node, row.value, row.shape),
            }
          : { text: writer.value(row, true) },
    );
    return rewriteBrackets(text, node, rows);
  }

  /** The statements of a member, unless its form cannot hold the new value. */
  function editMember(
    node: TomlNode,
    wanted: Json,
    shape: Shape,
    trail: Trail,
  ): Statements | undefined {
    if (node.pair) {
      const { index, names } = node.pair;
      const splices = renaming(text, names, trail).concat(
        editValue(node, wanted, shape),
      );
      return {
        pairs: [kept(index, splices)],
        sections: [],
      };
    }
    if (node.form === "rows") {
      if (!isRows(wanted)) return undefined;
      return { pairs: [], sections: editRows(node, wanted, shape, trail) };
    }
    if (!isObject(wanted)) return undefined;
    if (node.form === "dotted") {
      return isEmpty(wanted)
        ? undefined
        : editTable(node, wanted, shape, trail);
    }
    return { pairs: [], sections: editSection(node, wanted, shape, trail) };
  }

  function editSection(
    node: TomlNode,
    wanted: JsonObject,
    shape: Shape,
    trail: Trail,
  ) {
    const isUntouched =
      trail.renamed === undefined &&
      node.entries?.every((entry) => entry.node.pair) &&
      equal(node.value, wanted);
    if (node.host && isUntouched) return [kept(node.host.index, [])];

    const { pairs, sections } = editTable(node, wanted, shape, trail);
    const rows = inOrder(pairs);
    if (node.host) {
      const { index, names } = node.host;
      const splices = renaming(text, names, trail).concat(
        editPairs(node.host, rows),
      );
      return [kept(index, splices), ...sections];
    }

    // An implied table needs a header once it has pairs, or nothing else.
    if (rows.length === 0 && sections.length > 0) return sections;
    const lines = newTexts(rows);
    const section = [`[${trail.path.join(".")}]`, ...lines].join("\n");
    return [
      { place: (node.firstSection ?? 0) - 0.5, row: { text: section } },
      ...sections,
    ];
  }

  function editTable(
    node: TomlNode,
    wanted: JsonObject,
    shape: Shape,
    trail: Trail,
  ): Statements {
    const { host } = node;
    const results: Statements[] = [];
    let pairPlace = (node.firstPair ?? 0) - 0.5;
    let sectionPlace =
      node.form === "section" && host
        ? host.index
        : (node.firstSection ?? 0) - 0.5;

    function add(part: Part): Statements {
      if (!trail.inline && node.form !== "dotted" && takesHeader(part)) {
        const texts = writer.sections([...trail.path, writer.key(part)], part);
        return { pairs: [], sections: placed(texts, sectionPlace) };
      }
      const prefix = host ? trail.path.slice(host.names.length) : [];
      const near = host?.pairs[Math.max(0, Math.floor(pairPlace))] ?? host;
      const indent = near && !trail.inline ? indentAt(text, near.start) : "";
      const texts = writer.pairs(prefix, part, trail.inline, indent);
      return { pairs: placed(texts, pairPlace), sections: [] };
    }

    for (const { was, ...part } of withModels(
      node,
      plan(node, wanted, shape),
    )) {
      const entry = was?.entry;
      const result = entry
        ? (editMember(
            entry.node,
            part.value,
            part.shape,
            into(text, trail, entry, part.key),
          ) ?? add({ ...part, model: modelOf("self", entry) }))
        : add(part);
      pairPlace = lastPlace(result.pairs, pairPlace);
      sectionPlace = lastPlace(result.sections, sectionPlace);
      results.push(result);
    }
    return {
      pairs: results.flatMap(({ pairs }) => pairs),
      sections: results.flatMap(({ sections }) => sections),
    };
  }

  /** A row that moves takes its sections, and those of its tables, along. */
  function editRows(
    node: TomlNode,
    wanted: Json[],
    shape: Shape,
    trail: Trail,
  ): Placed[] {
    const planned = withModels(node, plan(node, wanted, shape));
    const staying = unmoved(
      planned.map(({ was }) => ({ origin: was?.origin })),
    );
    let place = (node.firstSection ?? 0) - 0.5;

    return planned.flatMap(({ was, ...row }) => {
      if (!was || !isObject(row.value)) {
        return placed(writer.sections(trail.path, row, true), place);
      }
      const own = editSection(was.entry.node, row.value, row.shape, trail);
      if (!staying.has(was.origin)) {
        return inOrder(own).map((section) => ({ place, row: section }));
      }
      place = lastPlace(own, place);
      return own;
    });
  }

  return (wanted: JsonObject, shape: Shape) =>
    editTable(root, wanted, shape, { path: [], inline: false });
}
