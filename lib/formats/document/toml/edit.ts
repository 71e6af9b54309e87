import { equal, isObject, type Json, type JsonObject } from "@/lib/patch/json";
import type { Shape } from "@/lib/patch/shape";
import { hasComments, rewriteBrackets } from "../brackets";
import { modelOf, withModels } from "../model";
import { isEmpty, plan, sameKind } from "../plan";
import { newTexts, unmoved, type Row } from "../rows";
import {
  hanging,
  indentAt,
  replace,
  textOf,
  type Span,
  type Splice,
} from "../text";
import type { Host, TomlNode } from "./node";
import { inOrder, lastPlace, placed, type Placed } from "./places";
import { writeKey } from "./strings";
import { isRows, takesHeader, tomlWriter, type Part } from "./write";

/** Where in the tree a table is. */
interface Trail {
  /** Its keys as they are spelled, from the file's top or an inline table's. */
  path: string[];
  /** The index in `path` of a key that is renamed. */
  renamed?: number;
  inline: boolean;
}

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

    if (
      !sameKind(node, wanted) ||
      !(node.entries?.[0] || hasComments(text, node))
    ) {
      const part = { value: wanted, model: { kin: "self", node } } as const;
      const content = writer.value(part, false);
      const indent =
        typeof wanted === "object" ? indentAt(text, node.start) : "";
      return [replace(text, node, hanging(content, indent))];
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

  /** Respells a renamed key in a statement whose `names` end the path. */
  function renaming(names: Span[], { path, renamed = -1 }: Trail): Splice[] {
    const name =
      renamed < 0 ? undefined : names[renamed - path.length + names.length];
    return name ? [replace(text, name, path[renamed] ?? "")] : [];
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
      const splices = renaming(names, trail).concat(
        editValue(node, wanted, shape),
      );
      return {
        pairs: [{ place: index, row: { origin: index, splices } }],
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
    const { pairs, sections } = editTable(node, wanted, shape, trail);
    const rows = inOrder(pairs);
    if (node.host) {
      const { index, names } = node.host;
      const splices = renaming(names, trail).concat(editPairs(node.host, rows));
      return [{ place: index, row: { origin: index, splices } }, ...sections];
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
            into(trail, entry, part.key),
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

  function into(
    trail: Trail,
    entry: { key?: string; name?: Span },
    key = "",
  ): Trail {
    const { path, inline, renamed } = trail;
    const old = entry.name ? textOf(text, entry.name) : "";
    return key === entry.key
      ? { path: [...path, old], inline, renamed }
      : { path: [...path, writeKey(key, old)], inline, renamed: path.length };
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
